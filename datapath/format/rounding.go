package format

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// Rounding is a rounding mode. Its value is the code on a unit's rm port.
type Rounding uint8

// The rounding modes.
const (
	NearestEven Rounding = iota
	TowardZero
	Down
	Up
	NearestAway
	// Odd truncates, and sets the last bit if anything was lost.
	Odd
	// Stochastic adds [Case.Random] to the first bits that are dropped, and truncates.
	Stochastic
)

// roundings is the one table of modes.
var roundings = [...]struct {
	// names are its own, a plain word, TestFloat's without and with its r, and others in common use.
	names   []string
	summary string
	// away says whether text that is read in the mode takes the next magnitude.
	away func(c cut, negative bool) bool
}{
	NearestEven: {[]string{"rne", "nearest", "near_even", "rnear_even", "nearest_even", "even"}, "to nearest, ties to even",
		nearestIsAway},
	TowardZero: {[]string{"rtz", "zero", "minMag", "rminMag", "toward_zero", "rz"}, "toward zero",
		func(cut, bool) bool { return false }},
	Down: {[]string{"rdn", "down", "min", "rmin", "rd"}, "toward minus infinity",
		func(c cut, negative bool) bool { return !c.isExact() && negative }},
	Up: {[]string{"rup", "up", "max", "rmax", "ru"}, "toward plus infinity",
		func(c cut, negative bool) bool { return !c.isExact() && !negative }},
	NearestAway: {[]string{"rmm", "away", "near_maxMag", "rnear_maxMag", "nearest_away", "maxMag", "rnm"}, "to nearest, ties away from zero",
		func(c cut, _ bool) bool { return c.half }},
	Odd: {[]string{"odd", "rodd", "rod", "to_odd"}, "to odd",
		func(c cut, _ bool) bool { return !c.isExact() && c.whole.Bit(0) == 0 }},
	// Text comes with no random bits, so it is read to nearest.
	Stochastic: {[]string{"stochastic"}, "up or down at random", nearestIsAway},
}

func nearestIsAway(c cut, _ bool) bool { return c.half && (c.sticky || c.whole.Bit(0) == 1) }

// leavesRange reports whether an overflow with that sign goes past the largest number.
func (r Rounding) leavesRange(negative bool) bool {
	return cut{whole: big.NewInt(1), half: true, sticky: true}.rounded(r, negative).Bit(0) == 0
}

// Roundings lists the five modes of IEEE 754, which a unit has unless its name says otherwise.
func Roundings() []Rounding { return AllRoundings()[:Odd:Odd] }

// AllRoundings lists every mode.
func AllRoundings() []Rounding {
	modes := make([]Rounding, len(roundings))
	for code := range modes {
		modes[code] = Rounding(code)
	}
	return modes
}

// String returns the mode's own name, which for those of IEEE 754 has three letters.
func (r Rounding) String() string {
	if int(r) >= len(roundings) {
		return fmt.Sprint(uint8(r))
	}
	return roundings[r].names[0]
}

// Summary says where the mode rounds, as in "toward zero".
func (r Rounding) Summary() string { return roundings[r].summary }

// ParseRounding reads any name of a mode, in either letter case: its own (rtz), a plain
// word (zero) or TestFloat's (minMag, rminMag).
func ParseRounding(name string) (Rounding, error) {
	spelled := strings.ReplaceAll(name, "-", "_")
	if strings.HasPrefix(name, "-r") { // pasted from an option of TestFloat
		spelled = spelled[1:]
	}
	isSpelled := func(known string) bool { return strings.EqualFold(known, spelled) }
	var own, words, extra []string
	for code, mode := range roundings {
		if slices.ContainsFunc(mode.names, isSpelled) {
			return Rounding(code), nil
		}
		if Rounding(code) < Odd {
			own, words = append(own, mode.names[0]), append(words, mode.names[1])
		} else {
			extra = append(extra, mode.names[0])
		}
	}
	advice := fmt.Sprintf("choose from %s, or in words %s; rounding= can also build %s",
		strings.Join(own, ", "), strings.Join(words, ", "), strings.Join(extra, " and "))
	return 0, fmt.Errorf("unknown rounding mode %w", &ChoiceError{Name: name, Choices: slices.Concat(own, words, extra), Advice: advice})
}

// Tininess says when a result is judged tiny, for the underflow flag.
type Tininess uint8

// IEEE 754 allows both.
const (
	AfterRounding Tininess = iota
	BeforeRounding
)
