package datapath_test

import (
	"testing"

	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/sim/engine"
)

func TestAdders(t *testing.T) {
	t.Parallel()
	for name, add := range adders {
		t.Run(name, func(t *testing.T) {
			for width := 1; width <= 7; width++ {
				forEveryInput(t, []int{width, width, 1}, func(in []rtl.Bus) []rtl.Value {
					a, b, carry := in[0], in[1], in[2].Top()
					sum, difference, next := add(a, b, carry), add.Sub(a, b), add.Increment(a, carry)
					return []rtl.Value{rtl.Cat(sum.Carry, sum.Value), sum.Carries, difference.Value, difference.Borrow,
						rtl.Cat(next.Carry, next.Value), add.NegateIf(carry, a), add.Offset(a, -1)}
				}, equalTo(func(in []int) []int {
					a, b, carry, all := in[0], in[1], in[2], mask(width)
					return []int{a + b + carry, (a ^ b ^ (a + b + carry)) & all, (a - b) & all, bit(a < b), a + carry, a * (1 - 2*carry) & all, (a - 1) & all}
				}))
			}
		})
	}
}

func TestSharedAdderServesWhoeverIsActive(t *testing.T) {
	t.Parallel()
	n := elaborate(t, func(m *rtl.Module) {
		a, b, result := m.Input("a", 3), m.Input("b", 3), m.Wire("chosen", 3)
		add := datapath.Adder(datapath.Ripple).Share(m, "adder", 3)
		m.If(m.InputBit("subtract"), func() { result.Set(add.Sub(a, b).Value) }).
			Else(func() { result.Set(add(a, b, rtl.Low).Value) })
		m.Output("result", result.Value)
	})
	circuit := engine.NewCircuit(n)
	for all := range uint64(1 << 7) {
		a, b, subtract := all&7, all>>3&7, all>>6
		circuit.Set(n.Port("a"), format.Word{a})
		circuit.Set(n.Port("b"), format.Word{b})
		circuit.Set(n.Port("subtract"), format.Word{subtract})
		circuit.Settle()
		if got := circuit.Get(n.Port("result"))[0]; got != (a+b-2*b*subtract)&7 {
			t.Fatalf("a=%d b=%d subtract=%d gives %d", a, b, subtract, got)
		}
	}
}

func TestCompare(t *testing.T) {
	t.Parallel()
	for width := 1; width <= 6; width++ {
		forEveryInput(t, []int{width, width}, func(in []rtl.Bus) []rtl.Value {
			order := datapath.Compare(in[0], in[1])
			return []rtl.Value{order.Less, order.Equal, order.Greater()}
		}, equalTo(func(in []int) []int { return []int{bit(in[0] < in[1]), bit(in[0] == in[1]), bit(in[0] > in[1])} }))
	}
	for constant := -10; constant <= 10; constant++ {
		forEveryInput(t, []int{4}, func(in []rtl.Bus) []rtl.Value { return []rtl.Value{datapath.Below(in[0], constant)} },
			equalTo(func(in []int) []int { return []int{bit(signed(in[0], 4) < constant)} }))
	}
}

func TestCounterReachesZeroInAsManySteps(t *testing.T) {
	t.Parallel()
	n := elaborate(t, func(m *rtl.Module) {
		counter := datapath.NewCounter(m, "count", 4)
		m.If(m.InputBit("step"), counter.Decrement)
		m.If(m.InputBit("load"), func() { counter.Set(m.Input("start", 4)) })
		m.Output("zero", counter.IsZero())
	})
	circuit := engine.NewCircuit(n)
	cycle := func(load, step uint64) {
		circuit.Set(n.Port("load"), format.Word{load})
		circuit.Set(n.Port("step"), format.Word{step})
		circuit.Settle()
		circuit.Clock()
		circuit.Settle()
	}
	for start := range uint64(16) {
		circuit.Set(n.Port("start"), format.Word{start})
		cycle(1, 0)
		steps := uint64(0)
		for ; steps < 20 && !circuit.Bit(n.Port("zero")[0]); steps++ {
			cycle(0, 0)
			cycle(0, 1)
		}
		if steps != start {
			t.Errorf("from %d it took %d steps", start, steps)
		}
	}
}
