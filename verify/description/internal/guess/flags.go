package guess

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/description/internal/bind"
	"github.com/fpusim/fpusim/verify/description/internal/sheet"
	"github.com/fpusim/fpusim/verify/internal/reference"
)

// flagBit is where a flag shows, in [guesser.status].
type flagBit struct {
	index    int
	inverted bool
}

func (b flagBit) in(a answer) bool { return (a.status>>b.index&1 != 0) != b.inverted }

// exam is corner cases of every operation, and what they should give.
type exam struct {
	theories []*theory
	trials   []trial
	wanted   []format.Outcome
}

func (g *guesser) exam() (e exam) {
	for _, f := range g.ops {
		f.control = g.inFirstMode(f)
		cases, trials := g.corners(f, g.modes[0].Rounding, max(1024/len(g.ops), 128))
		for i, c := range cases {
			e.theories, e.trials, e.wanted = append(e.theories, f.theory), append(e.trials, trials[i]), append(e.wanted, f.Expect(c))
		}
	}
	return e
}

func (g *guesser) inFirstMode(f finding) control {
	return g.base&^(g.opBits|g.modeBits) | f.control&g.opBits | g.modes[0].control&g.modeBits
}

// findTies gives each narrow input that is left the value under which most results are right, as where one turns flushing on.
func (g *guesser) findTies() {
	var e exam
	right := func(change control) (count int) {
		trials := slices.Clone(e.trials)
		for i := range trials {
			trials[i].control ^= change
		}
		for i, a := range g.ask(trials) {
			if e.theories[i].gives(a, e.wanted[i].Result) {
				count++
			}
		}
		return count
	}
	for _, run := range g.knobs.runs() {
		free := g.mask(func(pin *bind.Pin) bool { return pin == run[0].pin && len(run) <= 3 && !modeName.fits(pin) }) &^ (g.opBits | g.modeBits)
		if free == 0 {
			continue
		}
		e = g.exam()
		best, most := control(0), 0
		for change := range g.variations(0, free) {
			if count := right(change); count > most {
				best, most = change, count
			}
		}
		g.rebase(g.base ^ best)
	}
}

// findFlags believes a flag's name, however wrong the flag may be, and probes the outputs whose names say nothing.
func (g *guesser) findFlags() {
	g.flags = map[int]flagBit{}
	var unnamed []int
	for i, b := range g.status {
		flag := slices.Index(sheet.FlagRoles, flagOf(b.pin))
		if _, isFound := g.flags[flag]; flag >= 0 && !isFound {
			g.flags[flag] = flagBit{i, lowName.fits(b.pin)}
		} else if len(b.pin.Nets) > 1 || !otherName.fits(b.pin) && !busyName.fits(b.pin) {
			unnamed = append(unnamed, i)
		}
	}
	if len(unnamed) == 0 || len(g.ops) == 0 {
		return
	}
	e := g.exam()
	answers := g.ask(e.trials)
	for flag := range sheet.FlagRoles {
		if _, isFound := g.flags[flag]; isFound {
			continue
		}
		most := 0.5
		for _, i := range unnamed {
			for _, b := range []flagBit{{i, false}, {i, true}} {
				if likeness := e.likeness(answers, b, flag); likeness > most && e.likeliest(answers, b) == flag {
					g.flags[flag], most = b, likeness
				}
			}
		}
	}
	for _, i := range unnamed {
		if b := g.status[i]; b.index == 0 && len(b.pin.Nets) == len(sheet.FlagRoles) {
			g.completeFlags(i)
		}
	}
}

// likeness is the share of the cases that raise a bit or a flag in which both are raised.
func (e exam) likeness(answers []answer, b flagBit, flag int) float64 {
	var both, either, raised, counted float64
	for i, a := range answers {
		got, want := b.in(a), e.wanted[i].Flags>>flag&1 != 0
		if !e.theories[i].gives(a, e.wanted[i].Result) {
			continue
		}
		if counted++; got {
			raised++
		}
		if got && want {
			both++
		}
		if got || want {
			either++
		}
	}
	// An output that is nearly always high has much in common with inexact.
	if either == 0 || raised == counted || b.inverted && both < 0.95*either {
		return 0
	}
	return both / either
}

func (e exam) likeliest(answers []answer, b flagBit) (best int) {
	for flag := range sheet.FlagRoles {
		if e.likeness(answers, b, flag) > e.likeness(answers, b, best) {
			best = flag
		}
	}
	return best
}

// completeFlags takes five bits for all the flags, in either direction, if those that were found agree.
// So a flag that is wrong, or that is never due, is checked too.
func (g *guesser) completeFlags(first int) {
	pin, last := g.status[first].pin, len(sheet.FlagRoles)-1
	for _, place := range []func(int) int{func(flag int) int { return first + flag }, func(flag int) int { return first + last - flag }} {
		agrees := len(g.flags) > 1 || statusName.fits(pin)
		for flag, b := range g.flags {
			agrees = agrees && b == flagBit{index: place(flag)}
		}
		if agrees {
			for flag := range sheet.FlagRoles {
				g.flags[flag] = flagBit{index: place(flag)}
			}
			return
		}
	}
	if statusName.fits(pin) {
		g.note("the bits of %s are NOT in the usual order, and are taken as they behave", pin.Name)
	}
}

// barelyTiny multiplies the smallest normal number times 1+ε by 1-ε, which few drawn cases come as near to.
func barelyTiny(s format.Signature, mode format.Rounding) format.Case {
	c := format.Case{Op: s.Op, Mode: mode}
	if f, isBinary := s.Result.(format.IEEE); isBinary && len(s.Operands) > 1 && s.Operands[0] == f && s.Operands[1] == f {
		one := new(big.Int).Lsh(big.NewInt(int64(f.Bias())), uint(f.FractionBits))
		c.SetOperands(format.Word{1}.WithBit(f.FractionBits, true), format.WordOf(one.Sub(one, big.NewInt(2))))
	}
	return c
}

// findTininess asks for results that are tiny only until they are rounded.
func (g *guesser) findTininess() {
	underflow, isFound := g.flags[bits.TrailingZeros8(uint8(format.Underflow))]
	var trials []trial
	for _, f := range g.ops {
		before, err := reference.New(f.Signature, reference.Rules{Tininess: format.BeforeRounding})
		_, isBinary := f.Result.(format.IEEE)
		isNeverTinyAndInexact := f.Op == format.Add || f.Op == format.Sub || f.Op == format.Sqrt
		if !isFound || err != nil || !isBinary || !computes(f.Op) || isNeverTinyAndInexact || len(trials) >= 8 {
			continue
		}
		f.control = g.inFirstMode(f)
		cases, _ := g.corners(f, g.modes[0].Rounding, 1000)
		for _, c := range append(cases, barelyTiny(f.Signature, g.modes[0].Rounding)) {
			if early := before.Expect(c).Flags; early&format.Underflow != 0 && early != f.Expect(c).Flags {
				trials = append(trials, f.trial(c, f.control))
			}
		}
	}
	if len(trials) > 0 && !slices.ContainsFunc(g.ask(trials), func(a answer) bool { return !underflow.in(a) }) {
		g.tininess = format.BeforeRounding
	}
}
