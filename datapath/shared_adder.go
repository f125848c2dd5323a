package datapath

import "github.com/fpusim/fpusim/rtl"

// Share builds one adder, and returns an Adder that builds no other: each call
// steers its inputs, under the conditions that enclose the call. So states may
// all use it, as long as no two do in the same cycle.
func (add Adder) Share(m *rtl.Module, name string, width int) Adder {
	defer m.Enter(name)()
	a, b, carryIn := m.Wire("a", width), m.Wire("b", width), rtl.WireLike(m, "carry_in", rtl.Low)
	sum := add(a.Value, b.Value, carryIn.Value)
	rtl.Named(m, "carries", sum.Carries)
	sum.Value, sum.Carry = rtl.Named(m, "sum", sum.Value), rtl.Label("carry_out", sum.Carry)
	return func(x, y rtl.Bus, carry rtl.Bit) Sum {
		a.Set(x)
		b.Set(y)
		carryIn.Set(carry)
		return sum
	}
}
