package main

import (
	"fmt"
	"testing"

	"github.com/fpusim/fpusim/sim/timed"
)

func FuzzWindow(f *testing.F) {
	for _, seed := range []string{"", ":", "3", "3:", ":9", "3:9", "9:3", "-1:2", "1:2:3", "0:9223372036854775807"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		first, cycles, err := parseWindow(text)
		if err != nil {
			return
		}
		written := fmt.Sprintf("%d:", first)
		if cycles != 0 {
			written += fmt.Sprint(first + cycles - 1)
		}
		if againFirst, againCycles, err := parseWindow(written); err != nil || againFirst != first || againCycles != cycles {
			t.Errorf("%q is %d cycles from %d, which does not read back: %v", text, cycles, first, err)
		}
	})
}

func FuzzPeriod(f *testing.F) {
	for _, seed := range []string{"900", "900ps", "1.5 ns", "1ms", "2ms", "0", "-1ns", "nan", "inf", "1e400", "1s", "ns"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if period, err := parsePeriod(text); err == nil && text != "" && (period < 1 || period > timed.MaxPeriod) {
			t.Errorf("%q is %d ps", text, period)
		}
	})
}
