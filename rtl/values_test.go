package rtl_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
)

func TestBusOperations(t *testing.T) {
	truth := map[bool]int{true: 1}
	cases := map[string]struct {
		build func(a, b rtl.Bus) rtl.Value
		want  func(a, b int) int
	}{
		"and":         {func(a, b rtl.Bus) rtl.Value { return a.And(b) }, func(a, b int) int { return a & b }},
		"or":          {func(a, b rtl.Bus) rtl.Value { return a.Or(b) }, func(a, b int) int { return a | b }},
		"xor not":     {func(a, b rtl.Bus) rtl.Value { return a.Xor(b).Not() }, func(a, b int) int { return a ^ b ^ 15 }},
		"cat":         {func(a, b rtl.Bus) rtl.Value { return rtl.Cat(a.Top(), b.Slice(1, 3)) }, func(a, b int) int { return a>>3<<2 | b>>1&3 }},
		"sign extend": {func(a, _ rtl.Bus) rtl.Value { return a.SignExtend(6) }, func(a, _ int) int { return a | a>>3*48 }},
		"pad low":     {func(a, _ rtl.Bus) rtl.Value { return a.DropHigh(1).PadLow(6) }, func(a, _ int) int { return a & 7 << 3 }},
		"shifts":      {func(a, b rtl.Bus) rtl.Value { return a.ShiftLeft(1).Xor(b.ShiftRight(2)) }, func(a, b int) int { return a<<1&15 ^ b>>2 }},
		"reverse":     {func(a, _ rtl.Bus) rtl.Value { return a.Reverse().Low(2) }, func(a, _ int) int { return a>>3 | a>>1&2 }},
		"equal":       {func(a, b rtl.Bus) rtl.Value { return a.Equal(b) }, func(a, b int) int { return truth[a == b] }},
		"is negative": {func(a, _ rtl.Bus) rtl.Value { return a.Is(-3) }, func(a, _ int) int { return truth[a == 13] }},
		"all any":     {func(a, b rtl.Bus) rtl.Value { return a.All().Xor(b.Any()) }, func(a, b int) int { return truth[a == 15] ^ truth[b != 0] }},
	}
	for name, c := range cases {
		b := newBench(build(t, func(m *rtl.Module) { m.Output("y", c.build(m.Input("a", 4), m.Input("b", 4))) }))
		for i := range 256 {
			expect(t, fmt.Sprint(name, " of ", i/16, i%16), b.settle(ports{"a": i / 16, "b": i % 16}).read("y"), c.want(i/16, i%16))
		}
	}
}

// TestFoldingKeepsEveryFunction builds random logic, rich in constants and
// repeats, beside its truth table.
func TestFoldingKeepsEveryFunction(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		tables := []uint8{0, 0xff, 0xaa, 0xcc, 0xf0}
		b := newBench(build(t, func(m *rtl.Module) {
			in := m.Input("in", 3)
			bits := []rtl.Bit{rtl.Low, rtl.High, in.Bit(0), in.Bit(1), in.Bit(2)}
			for range 25 {
				i, j, k, kind := random.IntN(len(bits)), random.IntN(len(bits)), random.IntN(len(bits)), random.IntN(5)
				x, y, z := tables[i], tables[j], tables[k]
				tables = append(tables, []uint8{^x, x & y, x | y, x ^ y, x&y | ^x&z}[kind])
				bits = append(bits, []rtl.Bit{
					bits[i].Not(), bits[i].And(bits[j]), bits[i].Or(bits[j]), bits[i].Xor(bits[j]), rtl.Choose(bits[i], bits[j], bits[k]),
				}[kind])
			}
			m.Output("out", rtl.BusOf(len(bits), func(i int) rtl.Bit { return bits[i] }))
		}))
		for in := range 8 {
			out := b.settle(ports{"in": in}).read("out")
			for i, table := range tables {
				expect(t, "bit", out>>i&1, int(table)>>in&1)
			}
		}
	}
}

func TestOnlyNeededGatesRemain(t *testing.T) {
	n := build(t, func(m *rtl.Module) {
		a, b := m.InputBit("a"), m.InputBit("b")
		unread, stuck, zero := m.Flag("unread"), m.Flag("stuck"), rtl.WireLike(m, "zero", rtl.Low)
		unread.Set(a.Xor(b))
		stuck.Set(stuck.Q.And(a))
		zero.Set(rtl.Low)
		defer m.Enter("outer")()
		defer m.Enter("inner")()
		m.Output("y", rtl.Any(a.And(b), b.And(a), stuck.Q, zero.Value.And(a)))
	})
	gates, flops := n.Size()
	expect(t, "size", [2]int{gates, flops}, [2]int{1, 0})
	expect(t, "module", n.Path(n.Gates[n.Port("y")[0]].Module), "outer.inner")
	expect(t, "signals", len(n.Signals), 0)
}

type pair struct {
	IsNaN  rtl.Bit
	Digits [2]rtl.Bus
}

func TestStructsPassThroughMuxesAndRegisters(t *testing.T) {
	n := build(t, func(m *rtl.Module) {
		in := m.Input("in", 5)
		straight := pair{in.Top(), [2]rtl.Bus{in.Low(2), in.Slice(2, 4)}}
		crossed := pair{in.Top().Not(), [2]rtl.Bus{in.Slice(2, 4), in.Low(2)}}
		held := rtl.RegLike(m, "held", straight)
		held.Set(rtl.Choose(m.InputBit("cross"), crossed, straight))
		m.Output("out", rtl.Cat(held.Q.IsNaN, held.Q.Digits[1], held.Q.Digits[0]))
	})
	b := newBench(n)
	expect(t, "straight", b.cycle(ports{"in": 0b1_10_01}).read("out"), 0b1_10_01)
	expect(t, "crossed", b.cycle(ports{"in": 0b1_10_01, "cross": 1}).read("out"), 0b0_01_10)
	expect(t, "names", signalNames(n), "[held_is_nan[0+1] held_digits_0[0+2] held_digits_1[0+2]]")
}

func TestNamesAreUniqueAndCoverOnlyLiveBits(t *testing.T) {
	n := build(t, func(m *rtl.Module) {
		r := m.Reg("r", 6)
		r.Set(m.Input("in", 6))
		m.Output("out", rtl.Named(m, "r", rtl.Cat(r.Q.Bit(4), r.Q.Slice(1, 3))))
	})
	expect(t, "names", signalNames(n), "[r[1+2] r_from_4[4+1] r_2[0+3]]")
}

func signalNames(n *netlist.Netlist) string {
	var names []string
	for _, s := range n.Signals {
		names = append(names, fmt.Sprintf("%s[%d+%d]", s.Name, s.Low, len(s.Nets)))
	}
	return fmt.Sprint(names)
}
