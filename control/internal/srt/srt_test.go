package srt

import (
	"maps"
	"slices"
	"testing"
)

func TestTheBoundsGiveTheKnownFactorsAndThresholds(t *testing.T) {
	t.Parallel()
	p := derive()
	var sixteenths []int
	for _, f := range p.factors {
		sixteenths = append(sixteenths, f.sixteenths())
	}
	if want := []int{16, 14, 13, 12, 11, 10, 9, 9}; !slices.Equal(sixteenths, want) {
		t.Errorf("the factors are %v sixteenths, want %v", sixteenths, want)
	}
	if want := map[int]int{-1: -13, 0: -4, 1: 4, 2: 12}; !maps.Equal(p.thresholds, want) {
		t.Errorf("the thresholds are %v eighths, want %v", p.thresholds, want)
	}
}

func TestAnUnscaledDivisorLeavesNoThreshold(t *testing.T) {
	t.Parallel()
	if estimate, ok := threshold(2, one, 2*one); ok {
		t.Errorf("got %d for every divisor from 1 to 2", estimate)
	}
}
