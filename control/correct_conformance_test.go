//go:build conformance

package control_test

import (
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
)

// A unit leaves out whatever its operations do not need, and must not leave out more.
func TestConformanceEachOperationAlone(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"e3m3:small", "e3m2:tiny", "e4m3:balanced,traps=on", "e2m4:fast", "wehner-m8e4:balanced"} {
		for _, op := range parse(t, name).Including(format.Ops()...).Ops() {
			checkCorners(t, name+",ops="+op.String(), 300)
		}
	}
}
