package guess

import (
	"cmp"
	"iter"
	"math/bits"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/description/internal/bind"
)

// finding is a theory that explains what the design does under a control.
type finding struct {
	*theory
	control
	fit float64
}

// sure is a fit that no other theory is likely to better.
const sure = 0.9

// mask has the bits of a control that belong to some pins.
func (g *guesser) mask(of func(*bind.Pin) bool) (mask control) {
	for i, knob := range g.knobs {
		if of(knob.pin) {
			mask |= 1 << i
		}
	}
	return mask
}

// live has the bits of a control that some gate reads.
func (g *guesser) live() (mask control) {
	for i, knob := range g.knobs {
		if g.isRead[knob.net()] {
			mask |= 1 << i
		}
	}
	return mask
}

// variations yields a control with some bits changed: in every way if they are few, and otherwise a port at a time.
func (g *guesser) variations(of, free control) iter.Seq[control] {
	const few = 8
	free &= g.live()
	parts := []control{free}
	if bits.OnesCount64(uint64(free)) > few {
		parts = nil
		for _, run := range g.knobs.runs() {
			part := free & g.mask(func(pin *bind.Pin) bool { return pin == run[0].pin })
			for ; bits.OnesCount64(uint64(part)) > few; part &^= 1 << (bits.Len64(uint64(part)) - 1) {
				parts = append(parts, 1<<(bits.Len64(uint64(part))-1))
			}
			parts = append(parts, part)
		}
	}
	return func(yield func(control) bool) {
		if !yield(of) {
			return
		}
		for _, part := range parts {
			for change := -part & part; change != 0; change = (change - part) & part {
				if !yield(of ^ change) {
					return
				}
			}
		}
	}
}

// findOperations tries each format, and keeps the one that explains most.
func (g *guesser) findOperations(given format.Format) {
	formats := []format.Format{given}
	if given == nil {
		if formats = formatsOf(g.operands[0]); g.result.own != g.operands[0].own {
			formats = slices.Concat(formats[:1], formatsOf(g.result), formats[1:])
		}
	}
	var best []finding
	most := 0.0
	for _, own := range formats {
		findings, evidence := g.explore(g.theories(own)), 0.0
		for _, f := range findings {
			if evidence = max(evidence, 0.01); computes(f.Op) || f.Op == format.Round {
				evidence = max(evidence, f.fit)
			}
		}
		if evidence > most {
			best, most, g.format = findings, evidence, own
		}
		if most == 1 || most >= sure && own.Width() > 8 {
			break
		}
	}
	if given == nil {
		best = g.chooseSpecials(best)
	}
	if given == nil && most == 0.01 {
		g.note("no operation shows where the exponent ends, so %s is assumed", g.format.Name())
	}
	g.choose(best)
}

// explore varies the controls, and goes on from each one that gives a new operation.
func (g *guesser) explore(theories []*theory) (findings []finding) {
	free := g.mask(func(pin *bind.Pin) bool {
		return !modeName.fits(pin) && !trapName.fits(pin) && !resetName.fits(pin) && !clockName.fits(pin) && !readyName.fits(pin)
	})
	tried, seen := map[control]bool{}, map[format.Op]bool{}
	for frontier := []control{g.base}; len(frontier) > 0; frontier = frontier[1:] {
		var controls []control
		for c := range g.variations(frontier[0], free) {
			if !tried[c] {
				controls, tried[c] = append(controls, c), true
			}
		}
		for _, f := range g.explain(theories, controls) {
			if findings = append(findings, f); !seen[f.Op] && len(tried) < 1024 {
				frontier, seen[f.Op] = append(frontier, f.control), true
			}
		}
	}
	return findings
}

// explain finds the theories that fit under each control.
func (g *guesser) explain(theories []*theory, controls []control) (findings []finding) {
	var kinds []kind
	for _, t := range theories {
		if !slices.Contains(kinds, t.kind) {
			kinds = append(kinds, t.kind)
		}
	}
	for _, k := range kinds {
		cases, explained := k.draw(sample), map[control]bool{}
		var trials []trial
		for _, c := range controls {
			for _, x := range cases {
				trials = append(trials, trial{c, x})
			}
		}
		answers, known := g.ask(trials), map[[sample]answer][]finding{}
		for i, c := range controls {
			these := [sample]answer(answers[i*sample:])
			if _, isKnown := known[these]; !isKnown {
				known[these] = nil
				for _, t := range theories {
					if t.kind != k {
						continue
					}
					if fit := t.fit(cases, these[:]); fit > 0 {
						known[these] = append(known[these], finding{theory: t, fit: fit})
					}
				}
			}
			for _, f := range known[these] {
				f.control = c
				findings, explained[c] = append(findings, f), explained[c] || f.fit >= sure && !k.large
			}
		}
		controls = slices.DeleteFunc(controls, func(c control) bool { return explained[c] })
	}
	return findings
}

// choose settles the order of the operands, the operation of each control, and the control of each operation.
func (g *guesser) choose(findings []finding) {
	g.order = g.bestOrder(findings)
	byControl := map[control][]finding{}
	var controls []control
	for _, f := range findings {
		if byControl[f.control] == nil {
			controls = append(controls, f.control)
		}
		byControl[f.control] = append(byControl[f.control], f)
	}
	var strays []finding
	for _, c := range controls {
		best := slices.MaxFunc(byControl[c], func(a, b finding) int { return cmp.Compare(a.fit, b.fit) })
		rivals := slices.DeleteFunc(byControl[c], func(f finding) bool { return f.order != g.order || f.fit < best.fit-0.15 })
		if len(rivals) == 0 {
			strays = append(strays, best)
			continue
		}
		f := g.closest(rivals)
		if i := g.indexOf(f.Op); i < 0 {
			g.ops = append(g.ops, f)
		} else if kept := g.ops[i]; !g.hasOwnCode(kept) && (g.hasOwnCode(f) || f.fit > kept.fit+0.3) {
			g.ops[i] = f
		}
	}
	slices.SortFunc(g.ops, func(a, b finding) int { return cmp.Compare(a.Op, b.Op) })
	noted := map[format.Op]bool{}
	for _, f := range strays {
		if g.indexOf(f.Op) < 0 && !noted[f.Op] && computes(f.Op) {
			noted[f.Op] = true
			g.note("%v is left out, since it reads %s; give it a description of its own", f.Op, g.operandNames(f.order, f.Op.Arity()))
		}
	}
	if g.order != asDeclared {
		g.note("the operands are taken in the order %s; if that is a fault, swap them in [ports]", g.operandNames(g.order, len(g.operands)))
	}
}

func (g *guesser) indexOf(op format.Op) int {
	return slices.IndexFunc(g.ops, func(f finding) bool { return f.Op == op })
}

func (g *guesser) operandNames(o order, count int) string {
	var names []string
	for _, port := range o[:count] {
		names = append(names, strings.Join(g.operands[port].names(), "+"))
	}
	return strings.Join(names, ", ")
}

// bestOrder is the one that explains the most operations.
func (g *guesser) bestOrder(findings []finding) order {
	best, most := asDeclared, 0.0
	for _, o := range g.orders() {
		var fits [256]float64
		for _, f := range findings {
			if f.order == o {
				fits[f.Op] = max(fits[f.Op], f.fit)
			}
		}
		sum := 0.0
		for _, fit := range fits {
			sum += fit
		}
		if sum > most+0.2 || most == 0 && sum > 0 {
			best, most = o, sum
		}
	}
	return best
}

// hasOwnCode reports whether an operation is chosen as on the catalogue's units, whose other codes mean nothing.
func (g *guesser) hasOwnCode(f finding) bool {
	mask := g.mask(func(pin *bind.Pin) bool { return pin.Name == "op" && len(pin.Nets) >= 6 })
	return mask != 0 && (f.control^control(f.Op)<<bits.TrailingZeros64(uint64(mask)))&mask&g.live() == 0
}

// closest tells apart operations that agree on ordinary cases, such as the kinds of minimum, by their corner cases.
func (g *guesser) closest(rivals []finding) finding {
	if len(rivals) == 1 {
		return rivals[0]
	}
	const count = 384
	invalid := slices.IndexFunc(g.status, func(b bit) bool {
		return flagNames[4].fits(b.pin) || b.index == 4 && len(b.pin.Nets) == 5 && statusName.fits(b.pin)
	})
	score := func(f finding) (right float64) {
		cases, trials := g.corners(f, format.NearestEven, count)
		for i, a := range g.ask(trials) {
			if want := f.bounds(trials[i].x); f.gives(a, want.down) || f.gives(a, want.up) {
				if right++; invalid >= 0 && (a.status>>invalid&1 != 0) == (f.Expect(cases[i]).Flags&format.Invalid != 0) {
					right += 0.5
				}
			}
		}
		if g.hasOwnCode(f) {
			right += 0.25
		}
		return right + float64(f.Operands[0].Width())/2048
	}
	best, most := rivals[0], -1.0
	for _, f := range rivals {
		if s := score(f); s > most {
			best, most = f, s
		}
	}
	return best
}

// corners draws the cases that try an operation hardest.
func (g *guesser) corners(f finding, mode format.Rounding, count int) (cases []format.Case, trials []trial) {
	generator := f.Generator(1, []format.Rounding{mode}, 0)
	for i := range count {
		c := generator.Case(uint64(i))
		cases, trials = append(cases, c), append(trials, f.trial(c, f.control))
	}
	return cases, trials
}
