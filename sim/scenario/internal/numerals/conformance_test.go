//go:build conformance

package numerals_test

import (
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
)

func TestConformanceNoDriftOnRandomWords(t *testing.T) {
	t.Parallel()
	checkRandomWords(t, "wehner48", 200, 100)
	checkRandomWords(t, "wehner48", 1, 3000)
	checkRandomWords(t, "wehner-m40e8", 60, 127)
	checkRandomWords(t, "wehner-m224e16", 1, 300)
}

// Each binade repeats another's mantissas, but meets the decades at other places.
func TestConformanceNoDriftOnASmallFormat(t *testing.T) {
	t.Parallel()
	const stride = 67
	c, f := onGates(t, "wehner-m12e6")
	for bits := uint64(0); bits < 1<<f.Width(); bits += stride {
		checkNoDrift(t, c, f, format.Word{bits})
	}
}
