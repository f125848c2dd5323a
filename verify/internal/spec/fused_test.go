package spec_test

import (
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
)

// The exponents' range must be wide, beside the precision, for the addend to pass either end of the sum.
func TestFusedAtEveryDistanceAndEdge(t *testing.T) {
	t.Parallel()
	for _, f := range []format.IEEE{{ExponentBits: 4, FractionBits: 2}, {ExponentBits: 5, FractionBits: 3, Specials: format.UnsignedZero}} {
		compare(t, signature(format.FMA, f, f, f, f), generated(3000), noOtherClaim, everyEdge...)
	}
}
