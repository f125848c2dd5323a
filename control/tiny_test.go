package control_test

import (
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
)

const tinyArithmetic = "tiny,ops=add+sub+mul+div+sqrt"

func TestTinyAgreesWithTheReference(t *testing.T) {
	t.Parallel()
	for _, name := range []string{
		"binary32:" + tinyArithmetic, "binary16:" + tinyArithmetic + ",traps=on,tininess=before,adder=sklansky",
		"e2m1:" + tinyArithmetic + "+class+max+eq", "e2m5:" + tinyArithmetic + "+neg",
		"e4m3fnuz:" + tinyArithmetic + ",subnormals=flush,overflow=saturate", "e4m3fn:" + tinyArithmetic + ",rounding=odd+stochastic",
		"e2m1:tiny", "binary16:tiny,traps=on", "e4m3:" + tinyArithmetic + ",shift=barrel,mul=booth4,div=srt4", "e4m3:tiny,ops=add,mul=tree,div=srt4",
	} {
		checkCorners(t, name, 200)
	}
}

func TestTinyHasFewerFlipFlopsThanSmallInEveryBinaryUnit(t *testing.T) {
	t.Parallel()
	for _, items := range []string{"ops=add+sub+mul+div", "ops=sqrt+lt", "ops=default", "ops=mul,mul=booth4"} {
		_, small := build(t, "binary16:small,"+items).Netlist.Size()
		if _, tiny := build(t, "binary16:tiny,"+items).Netlist.Size(); tiny >= small {
			t.Errorf("with %s, tiny has %d flip-flops and small has %d", items, tiny, small)
		}
	}
}

func TestTinyIsSmallInOtherUnits(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"decimal32:ops=add,", "wehner-m8e4:", "jones64:ops=add,", "e2m1:dot=2,acc=e4m3,"} {
		if digestOf(build(t, name+"tiny").Netlist) != digestOf(build(t, name+"small").Netlist) {
			t.Errorf("%stiny has other gates than small", name)
		}
	}
}

// A proof unrolls a unit as far as its limit, so the limit has little to spare.
func TestTinyComesCloseToItsCycleLimit(t *testing.T) {
	t.Parallel()
	for op, cycles := range map[format.Op]int{format.Add: 12, format.Mul: 27, format.Div: 24, format.Sqrt: 14} {
		unit := build(t, "e4m3:tiny,ops="+op.String())
		got, limit := longest(run(t, newBatch(t, unit), cornerCases(t, unit.Spec, op, 3000))), unit.Spec.CycleLimit()
		if got != cycles || limit > got+6 {
			t.Errorf("%v takes up to %d cycles, and its limit is %d; want %d", op, got, limit, cycles)
		}
	}
}
