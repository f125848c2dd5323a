package control_test

import (
	"testing"

	"github.com/fpusim/fpusim/rtl/netlist"
)

func TestTinyTellsASignedRemainderAndTheDelayLine(t *testing.T) {
	t.Parallel()
	d := build(t, "e4m3:tiny,ops=mul+div+sqrt").Device()
	cycles := listen(t, d, caseOf(t, d.Format, "div 5 7"))[0].cycles
	const delayLine = ", a delay line: the quotient's bits enter at the right and leave at the left\n"
	for cycle, want := range map[int]string{
		4: "-1.000, the remainder\n1.110 × 2^2\n000000" + delayLine,
		6: "-0.100, the remainder\n1.110 × 2^2\n000010" + delayLine,
	} {
		if got := textOf(netlist.Register, cycles[cycle]...); got != want {
			t.Errorf("in cycle %d X, Y and MQ read\n%swant\n%s", cycle, got, want)
		}
	}
}
