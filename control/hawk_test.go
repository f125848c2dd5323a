package control_test

import (
	"cmp"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/engine"
)

// hawkAnswer is what the coprocessor's ports hold with out_valid, but the flags.
type hawkAnswer struct {
	word, nzvc          uint64
	disabled, undefined bool
}

// hawkModel is the programmer's view of the coprocessor, on Go's own floating point.
type hawkModel struct {
	spec         control.Spec
	status, low  uint64
	accumulators [2]uint64
}

func (h *hawkModel) long() bool { return h.status&format.FPLONG != 0 }

// A NaN is moved by hand, since Go leaves its payload to the host.
func lengthened(word uint64) uint64 {
	if x := float64(math.Float32frombits(uint32(word))); !math.IsNaN(x) {
		return math.Float64bits(x)
	}
	return word>>31<<63 | 0x7ff<<52 | word&0x7fffff<<29
}

func shortened(bits uint64) uint64 {
	if x := math.Float64frombits(bits); !math.IsNaN(x) {
		return uint64(math.Float32bits(float32(x)))
	}
	return bits>>63<<31 | 0xff<<23 | cmp.Or(bits>>29&0x7fffff, 1<<22)
}

func canonical(x float64) uint64 {
	if math.IsNaN(x) {
		return 0x7ff8 << 48
	}
	return math.Float64bits(x)
}

func nzvc(n, z, c bool) uint64 { return format.Word{}.WithBit(3, n).WithBit(2, z).WithBit(0, c)[0] }

func (h *hawkModel) do(op format.Op, x, word uint64) hawkAnswer {
	switch {
	case x != format.COSTAT && h.status&0x702 != format.FPENAB|format.FPSEL:
		return hawkAnswer{disabled: true}
	case op == format.CoGet:
		return h.get(x)
	case x == format.COSTAT:
		h.status = word & 0x1702
	case x == format.FPLOW:
		h.low = word
	default:
		return hawkAnswer{undefined: !h.operate(x, word)}
	}
	return hawkAnswer{}
}

func (h *hawkModel) operate(x, word uint64) bool {
	operand, integer, accumulator := lengthened(word), int64(int32(word)), &h.accumulators[x&1]
	if h.long() {
		operand = word<<32 | h.low
		integer = int64(operand)
	}
	if x <= format.FPA1 {
		*accumulator = operand
		return true
	}
	a, b := math.Float64frombits(*accumulator), math.Float64frombits(operand)
	op := []format.Op{format.FromI32, format.Sqrt, format.Add, format.Sub, format.Mul, format.Div}[x/2-2]
	if h.spec.Has(op) {
		*accumulator = canonical([]float64{float64(integer), math.Sqrt(b), a + b, a - b, a * b, a / b}[x/2-2])
	}
	return h.spec.Has(op)
}

func (h *hawkModel) get(x uint64) hawkAnswer {
	if x > 7 {
		return hawkAnswer{undefined: true}
	}
	if x <= format.FPLOW {
		word := []uint64{h.status, h.low}[x]
		return hawkAnswer{word: word, nzvc: nzvc(word>>31 != 0, word == 0, false)}
	}
	bits := h.accumulators[x&1]
	bits = []uint64{bits, bits ^ 1<<63, bits &^ (1 << 63)}[x/2-1]
	v, word := math.Float64frombits(bits), bits>>32
	if h.long() {
		h.low = bits & math.MaxUint32
	} else {
		word = shortened(bits)
		v = float64(math.Float32frombits(uint32(word)))
	}
	return hawkAnswer{word: word, nzvc: nzvc(bits>>63 != 0 && v != 0, v == 0, math.IsNaN(v) || math.IsInf(v, 0))}
}

func drawTransfer(dice *rand.Rand) (op format.Op, x, word uint64) {
	op, x, word = format.CoSet+format.Op(dice.IntN(2)), dice.Uint64N(16), uint64(dice.Uint32())
	if dice.IntN(4) == 0 { // or infinities and NaNs would seldom leave the accumulators
		op, x = format.CoSet, format.FPA0+x&1
	}
	switch {
	case x == format.COSTAT && dice.IntN(8) > 0:
		word = word&^0x702 | format.FPENAB | format.FPSEL
	case dice.IntN(8) == 0:
		word = word&(1<<31) | []uint64{0, 1, 0x7f800000, 0x7ff00000, 0x7fc00000}[dice.IntN(5)]
	case dice.IntN(4) > 0: // subnormal or of one exponent, in both formats
		word = word&0x800fffff | 0x40000000*dice.Uint64N(2)
	}
	return op, x, word
}

func buildHawk(t *testing.T, name string) (*control.Unit, control.CoprocessorPins) {
	t.Helper()
	unit := build(t, name)
	pins, err := unit.CoprocessorPins()
	if err != nil {
		t.Fatal(err)
	}
	return unit, pins
}

// The pins carry noise while in_valid is low, and answers are taken at random.
// Every transition is taken on the way, those of the unit inside too.
func TestHawkFollowsItsModelUnderAnyHandshake(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"hawk", "hawk:small,div=restoring", "hawk:fast,stages=2", "hawk:ops=add+sqrt", "hawk:div=radix64,ops=div+sqrt", "hawk:fast,stages=1,ops=mul", "hawk:small,ops=from_i32", "hawk:tiny,ops=add+div"} {
		unit, pins := buildHawk(t, name)
		c, dice, model := engine.NewCircuit(unit.Netlist), rand.New(rand.NewPCG(1, 2)), hawkModel{spec: unit.Spec}
		var awaited []hawkAnswer
		untaken := transitionsOf(unit.Netlist)
		for answers, waited := 0, 0; answers < 4000; waited++ {
			op, x, word := drawTransfer(dice)
			valid, ready := dice.IntN(4) > 0, dice.IntN(4) > 0
			c.Set(pins.Op, format.Word{uint64(op)})
			c.Set(pins.Operands[0], format.Word{word})
			c.Set(pins.Operands[1], format.Word{x})
			c.Set(pins.InValid, format.Word{}.WithBit(0, valid))
			c.Set(pins.OutReady, format.Word{}.WithBit(0, ready))
			c.Settle()
			maps.DeleteFunc(untaken, func(_ string, taken netlist.Net) bool { return c.Bit(taken) })
			if c.Bit(pins.OutValid[0]) {
				got := hawkAnswer{c.Get(pins.Result)[0], c.Get(pins.Condition)[0], c.Bit(pins.Disabled), c.Bit(pins.Undefined)}
				if len(awaited) == 0 || got != awaited[0] {
					t.Fatalf("%s, answer %d: got %+v, want the first of %+v", name, answers, got, awaited)
				}
				if ready {
					awaited, answers, waited = awaited[1:], answers+1, 0
				}
			}
			if valid && c.Bit(pins.InReady[0]) {
				awaited = append(awaited, model.do(op, x, word))
			}
			if c.Clock(); waited > unit.Spec.CycleLimit() {
				t.Fatalf("%s gives no answer %d", name, answers)
			}
		}
		// Without some operations, a jump may be built that those left cannot take.
		if len(untaken) > 0 && !strings.Contains(name, "ops=") {
			t.Errorf("%s never took %q", name, slices.Sorted(maps.Keys(untaken)))
		}
	}
}

// transitionsOf returns, by name, the net that is high when each transition of each FSM is taken.
func transitionsOf(n *netlist.Netlist) map[string]netlist.Net {
	all := map[string]netlist.Net{}
	for _, fsm := range n.FSMs {
		for _, jump := range fsm.Transitions {
			all[n.Scoped(fsm.Module, fsm.Name)+": "+fsm.States[jump.From].Name+" -> "+fsm.States[jump.To].Name] = jump.Taken
		}
	}
	return all
}

func TestHawkIsDisabledByReset(t *testing.T) {
	t.Parallel()
	unit, pins := buildHawk(t, "hawk:small,ops=add")
	c := engine.NewCircuit(unit.Netlist)
	c.Set(pins.Op, format.Word{uint64(format.CoSet)})
	c.Set(pins.Operands[0], format.Word{format.FPENAB | format.FPSEL})
	c.Set(pins.InValid, format.Word{1})
	for reset, want := range []uint64{format.FPENAB | format.FPSEL, 0} {
		c.Set(pins.Reset, format.Word{uint64(reset)})
		c.Settle()
		c.Clock()
		c.Settle()
		if got := c.Get(pins.Status)[0]; got != want {
			t.Errorf("with rst at %d, COSTAT is %#x, want %#x", reset, got, want)
		}
	}
}

func TestHawkRefusesWhatItCannotBe(t *testing.T) {
	t.Parallel()
	for name, want := range map[string]string{
		"hawk:fast,stages=0":      "give stages=1 or more",
		"hawk:traps=on":           "no trap enables",
		"hawk:fast,mul=shift-add": "fast takes only mul=tree",
		"hawk:ops=fma":            "choose from add, sub, mul, div, sqrt, from_i32",
	} {
		if _, err := control.Parse(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}
