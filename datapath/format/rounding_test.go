package format_test

import (
	"strings"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
)

func TestEveryNameOfAMode(t *testing.T) {
	t.Parallel()
	for want, names := range map[format.Rounding]string{
		format.NearestEven: "rne RNE nearest near_even rnear_even -rnear_even nearest-even",
		format.TowardZero:  "rtz zero minMag rminMag minmag",
		format.Down:        "rdn down min rmin",
		format.Up:          "rup up max rmax",
		format.NearestAway: "rmm away near_maxMag rnear_maxMag",
		format.Odd:         "odd rodd -rodd",
		format.Stochastic:  "stochastic",
	} {
		for name := range strings.FieldsSeq(names) {
			if got, err := format.ParseRounding(name); err != nil || got != want {
				t.Errorf("%s gives %v, %v; want %v", name, got, err, want)
			}
		}
	}
	for _, name := range []string{"sideways", "-Zero", ""} {
		if _, err := format.ParseRounding(name); err == nil {
			t.Errorf("%q gives the error %v", name, err)
		}
	}
}
