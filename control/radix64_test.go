package control_test

import (
	"fmt"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
)

func TestRadix64KeepsItsCycles(t *testing.T) {
	t.Parallel()
	for f, want := range map[string]struct{ div, sqrt int }{"binary32": {8, 12}, "binary64": {13, 22}} {
		for _, preset := range []string{"small", "balanced", "fast"} {
			name := f + ":" + preset + ",div=radix64"
			if got := longest(divisions(t, name)); got != want.div {
				t.Errorf("%s divides in %d cycles, want %d", name, got, want.div)
			}
			unit := build(t, name+",ops=sqrt")
			if got := longest(run(t, newBatch(t, unit), []format.Case{caseOf(t, unit.Spec.Format(), "sqrt 2")})); got != want.sqrt {
				t.Errorf("%s takes a root in %d cycles, want %d", name, got, want.sqrt)
			}
		}
	}
}

// The last cycle finds from none to five bits too many, so six precisions in a row have every case.
func TestRadix64AgreesWithTheReference(t *testing.T) {
	t.Parallel()
	for fraction := 1; fraction <= 6; fraction++ {
		checkCorners(t, fmt.Sprintf("e%dm%d:div=radix64,ops=div+sqrt", 1+fraction, fraction), 500)
	}
	for _, name := range []string{
		"binary16:small,traps=on,tininess=before,ops=div+sqrt+rem+fma", "binary32:fast,symbols=enhanced,ops=add+div+sqrt", "binary128:ops=div+sqrt",
		"e4m3fn:overflow=saturate,subnormals=flush,ops=div", "bfloat16:rounding=odd+stochastic,ops=div+sqrt", "e4m3:ops=rem",
	} {
		checkCorners(t, name+",div=radix64", 300)
	}
}
