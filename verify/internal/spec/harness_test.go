package spec_test

import (
	"fmt"
	"iter"
	"strconv"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/engine"
	"github.com/fpusim/fpusim/verify/internal/reference"
	"github.com/fpusim/fpusim/verify/internal/spec"
)

var bothRules = []format.Tininess{format.AfterRounding, format.BeforeRounding}

var modes = append(format.Roundings(), format.Odd)

func signature(op format.Op, result format.Format, operands ...format.Format) format.Signature {
	return format.Signature{Op: op, Operands: operands, Result: result}
}

func nameOf(s format.Signature) string {
	name := s.Op.String()
	for _, f := range s.Operands {
		name += " " + f.Name()
	}
	return name + " to " + s.Result.Name()
}

func modeInput(m *rtl.Module) rtl.Bus { return m.Input("mode", 3) }

func build(t *testing.T, s format.Signature, rules reference.Rules, mode func(*rtl.Module) rtl.Bus) *netlist.Netlist {
	t.Helper()
	n, err := rtl.Build("judge", func(m *rtl.Module) {
		c := spec.Case{Mode: mode(m)}
		if rules.RandomBits > 0 {
			c.Random = m.Input("random", rules.RandomBits)
		}
		for i, f := range s.Operands {
			c.Operands = append(c.Operands, m.Input("x"+strconv.Itoa(i), f.Width()))
		}
		v := spec.Check(m, s, spec.Rules{Tininess: rules.Tininess, Edges: rules.Edges}, c, m.Input("claimed", s.Result.Width()))
		m.Output("verdict", rtl.Cat(v.Right, v.IsNaN, v.Flags))
	})
	if err != nil {
		t.Fatalf("%s: %v", nameOf(s), err)
	}
	return n
}

// The bits of the verdict port, above the flags.
const (
	isNaN = 1 << (5 + iota)
	isRight
)

// trial is a claim about a case whose outcome is known.
type trial struct {
	format.Case
	want    format.Outcome
	wantNaN bool
	claimed format.Word
}

// bench runs trials on one circuit, a machineful at a time.
type bench struct {
	t *testing.T
	format.Signature
	rules   reference.Rules
	netlist *netlist.Netlist
	machine *engine.Machine
	waiting []trial
	lanes   []uint64
	checked int
}

func newBench(t *testing.T, s format.Signature, rules reference.Rules) *bench {
	t.Helper()
	n := build(t, s, rules, modeInput)
	machine, err := engine.NewMachine(n, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return &bench{t: t, Signature: s, rules: rules, netlist: n, machine: machine, lanes: make([]uint64, machine.Lanes())}
}

// claims lists what to claim besides the right result.
type claims func(f format.Format, right format.Word) []format.Word

func (b *bench) try(c format.Case, want format.Outcome, others claims) {
	next := trial{c, want, holdsNaN(b.Result, want.Result), want.Result}
	b.enqueue(&next)
	for _, next.claimed = range others(b.Result, want.Result) {
		b.enqueue(&next)
	}
}

func holdsNaN(f format.Format, word format.Word) bool {
	binary, isBinary := f.(format.IEEE)
	if isBinary && binary.Specials != format.AsIEEE {
		return f.Value(word).Class != format.Finite
	}
	isSpecial, hasFraction := isBinary, false
	for i := 0; isSpecial && i < binary.ExponentBits; i++ {
		isSpecial = word.Bit(binary.FractionBits + i)
	}
	for i := 0; isSpecial && !hasFraction && i < binary.FractionBits; i++ {
		hasFraction = word.Bit(i)
	}
	return hasFraction
}

func (b *bench) enqueue(next *trial) {
	if b.waiting = append(b.waiting, *next); len(b.waiting) == len(b.lanes) {
		b.run()
	}
}

func (b *bench) drive(port string, limb func(tr *trial, i int) uint64) {
	nets := b.netlist.Port(port)
	for low := 0; low < len(nets); low += 64 {
		for lane := range b.waiting {
			b.lanes[lane] = limb(&b.waiting[lane], low/64)
		}
		b.machine.Set(nets[low:min(low+64, len(nets))], b.lanes)
	}
}

func (b *bench) run() {
	b.drive("mode", func(tr *trial, _ int) uint64 { return uint64(tr.Mode) })
	b.drive("random", func(tr *trial, _ int) uint64 { return uint64(tr.Random) })
	b.drive("claimed", func(tr *trial, i int) uint64 { return tr.claimed[i] })
	for operand := range b.Operands {
		b.drive("x"+strconv.Itoa(operand), func(tr *trial, i int) uint64 { return tr.Operands[operand][i] })
	}
	b.machine.Settle()
	b.machine.Get(b.netlist.Port("verdict"), b.lanes)
	for lane := range b.waiting {
		tr, got := &b.waiting[lane], b.lanes[lane]
		right := tr.claimed == tr.want.Result
		// A NaN that stands for infinity is found only by searching from the claim.
		searches, overflows := b.Op == format.Div || b.Op == format.Sqrt, tr.want.Flags&format.Overflow != 0
		flagsHold := right || tr.wantNaN && !overflows || !searches
		nanHolds := !searches || !overflows || holdsNaN(b.Result, tr.claimed)
		if flags := format.Flags(got % isNaN); got&isRight != 0 != right || nanHolds && got&isNaN != 0 != tr.wantNaN || flagsHold && flags != tr.want.Flags {
			b.t.Fatalf("%s: claiming %s gives right %t, NaN %t and flags %v", b.describe(tr), tr.claimed.Hex(b.Result.Width()), got&isRight != 0, got&isNaN != 0, flags)
		}
	}
	b.checked += len(b.waiting)
	b.waiting = b.waiting[:0]
}

func (b *bench) describe(tr *trial) string {
	return fmt.Sprintf("%s of %v in %v under %+v is %s with flags %v",
		nameOf(b.Signature), b.Hex(tr.Case), tr.Mode, b.rules, tr.want.Result.Hex(b.Result.Width()), tr.want.Flags)
}

func (b *bench) finish() {
	if b.run(); b.checked == 0 {
		b.t.Fatalf("%s: no case was checked", nameOf(b.Signature))
	}
}

// compare runs cases against the reference, under both tininess rules, and with IEEE's other rules or each of some variants.
func compare(t *testing.T, s format.Signature, cases func(*reference.Model) iter.Seq[format.Case], others claims, variants ...reference.Rules) {
	t.Helper()
	if variants == nil {
		variants = []reference.Rules{{}}
	}
	for i := range len(bothRules) * len(variants) {
		rules := variants[i/len(bothRules)]
		rules.Tininess = bothRules[i%len(bothRules)]
		model, err := reference.New(s, rules)
		if err != nil {
			t.Fatal(err)
		}
		b := newBench(t, s, rules)
		fast, hasFast := model.Fast()
		var c format.Case // outside the loop, since Fast.Expect makes it escape
		var index uint64
		for c = range cases(model) {
			// With a random port, stochastic rounding takes the turns of two modes that other variants try.
			if index++; rules.RandomBits > 0 && (c.Mode == format.Up || c.Mode == format.NearestAway) {
				c.Mode = format.Stochastic
			}
			c = model.WithRandom(c, 1, index)
			if hasFast {
				b.try(c, fast.Expect(&c), others)
			} else {
				b.try(c, model.Expect(c), others)
			}
		}
		b.finish()
	}
}

func everyCase(model *reference.Model) iter.Seq[format.Case] {
	return func(yield func(format.Case) bool) {
		width := 0
		for _, f := range model.Operands {
			width += f.Width()
		}
		for _, mode := range modes {
			for bits := range uint64(1) << width {
				c := format.Case{Op: model.Op, Mode: mode}
				for i, f := range model.Operands {
					c.Operands[i][0], bits = bits%(1<<f.Width()), bits>>f.Width()
				}
				if !yield(c) {
					return
				}
			}
		}
	}
}

func generated(count uint64) func(*reference.Model) iter.Seq[format.Case] {
	return func(model *reference.Model) iter.Seq[format.Case] {
		return func(yield func(format.Case) bool) {
			g := model.Generator(1, modes, 0)
			for i := range count {
				if !yield(g.Case(i)) {
					return
				}
			}
		}
	}
}

func noOtherClaim(format.Format, format.Word) []format.Word { return nil }

func everyClaim(f format.Format, _ format.Word) []format.Word {
	words := make([]format.Word, 1<<f.Width())
	for i := range words {
		words[i][0] = uint64(i)
	}
	return words
}

// nearClaims are the words within four of the right one, and those that differ from it in one bit.
func nearClaims(f format.Format, right format.Word) []format.Word {
	words := make([]format.Word, 0, 9+f.Width())
	for step := range uint64(9) {
		near := right
		near[0] = (near[0] + step - 4) & (1<<min(f.Width(), 64) - 1)
		words = append(words, near)
	}
	for i := range f.Width() {
		words = append(words, right.WithBit(i, !right.Bit(i)))
	}
	return words
}
