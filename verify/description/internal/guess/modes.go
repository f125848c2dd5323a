package guess

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/description/internal/bind"
)

var roundings = [...]format.Rounding{format.NearestEven, format.TowardZero, format.Down, format.Up, format.NearestAway}

// mode is a rounding mode, and the bits of [guesser.modeBits] that choose it.
type mode struct {
	format.Rounding
	control
}

// witness is a case on which the modes disagree.
type witness struct {
	finding
	trial  trial
	wanted [len(roundings)]format.Word
}

// behaviour is how a design rounds under one control.
type behaviour struct {
	control
	answers []answer
	// agreement is the share of the witnesses on which it agrees with each mode.
	agreement [len(roundings)]float64
	toOdd     bool
}

// witnesses has as many ties as other cases, and none that a design would miss for flushing or for having no infinity.
func (g *guesser) witnesses() (witnesses []witness) {
	const operations, ofEachPattern = 3, 12
	used := 0
	for _, f := range g.ops {
		if used == operations || !computes(f.Op) && f.Op != format.Round {
			continue
		}
		cases, _ := g.corners(f, format.NearestEven, 500)
		for _, x := range f.draw(sample) {
			cases = append(cases, f.caseOf(x, format.NearestEven))
		}
		patterns := map[[len(roundings)]bool]int{}
		for _, c := range cases {
			if !isTiny(f.Result) && (f.Expect(c).Flags&^format.Inexact != 0 || hasSubnormal(f.Signature, c)) {
				continue
			}
			w := witness{finding: f, trial: f.trial(c, f.control)}
			var isTruncated [len(roundings)]bool
			for i, rounding := range roundings {
				c.Mode = rounding
				w.wanted[i] = f.Expect(c).Result
			}
			for i := range roundings {
				isTruncated[i] = w.wanted[i] == w.wanted[format.TowardZero]
			}
			isRounded := approximate(f.Result, w.wanted[format.Down]) != 0 || approximate(f.Result, w.wanted[format.Up]) != 0
			if isRounded && slices.Contains(isTruncated[:], false) && patterns[isTruncated] < ofEachPattern {
				witnesses = append(witnesses, w)
				patterns[isTruncated]++
			}
		}
		used += min(len(patterns), 1)
	}
	return witnesses
}

// isTiny reports whether a format has too few normal numbers to tell the modes apart with.
func isTiny(f format.Format) bool { return f.Width() <= 5 }

func hasSubnormal(s format.Signature, c format.Case) bool {
	for i, f := range s.Operands {
		if f, ok := f.(format.IEEE); ok && c.Operands[i].Low(f.Width()-1).Int().BitLen() <= f.FractionBits {
			return true
		}
	}
	return false
}

func (g *guesser) behaviours(witnesses []witness, free control) (all []behaviour) {
	var trials []trial
	for c := range g.variations(g.base&^g.mask(modeName.fits), free) {
		all = append(all, behaviour{control: c & free, toOdd: true})
		for _, w := range witnesses {
			trials = append(trials, trial{w.control&^free | c&free, w.trial.x})
		}
	}
	answers := g.ask(trials)
	for i := range all {
		b := &all[i]
		b.answers = answers[i*len(witnesses):][:len(witnesses)]
		for j, w := range witnesses {
			for m, want := range w.wanted {
				if w.gives(b.answers[j], want) {
					b.agreement[m]++
				}
			}
			b.toOdd = b.toOdd && w.gives(b.answers[j], w.wanted[format.TowardZero].WithBit(0, true))
		}
		for m := range b.agreement {
			b.agreement[m] /= float64(len(witnesses))
		}
	}
	return all
}

func (b behaviour) sameAs(other behaviour) bool {
	return slices.EqualFunc(b.answers, other.answers, func(x, y answer) bool { return x.result == y.result })
}

// findModes tries the input that is named for rounding, or else all that choose no operation.
func (g *guesser) findModes() {
	g.rebase(g.ops[0].control)
	for _, f := range g.ops {
		g.opBits |= f.control ^ g.base
	}
	g.modes = []mode{{Rounding: format.NearestEven}}
	byName := g.mask(modeName.fits)
	free := cmp.Or(byName, g.mask(func(pin *bind.Pin) bool {
		return !trapName.fits(pin) && !opName.fits(pin) || g.opBits != 0 && len(pin.Nets) < 6
	})&^g.opBits)
	witnesses := g.witnesses()
	if len(witnesses) == 0 {
		return
	}
	all := g.behaviours(witnesses, free)
	if modes := assign(all, byName); len(modes) > 1 {
		g.modes, g.modeBits = modes, byName
		for _, m := range modes {
			g.modeBits |= m.control ^ modes[0].control
		}
		g.noteUnlisted(all, byName)
		g.noteOdd(all, byName)
		g.expectNearestEven()
		return
	}
	if byName != 0 {
		g.note("%s makes no difference to the rounding", g.knobs[bits.TrailingZeros64(uint64(byName))].pin.Name)
	}
	switch i := slices.Index(all[0].agreement[:], 1); {
	case i <= 0:
	case g.saturatesAs(roundings[i]):
		g.modes[0].Rounding = roundings[i]
		g.note("it does NOT round to nearest even, but matches %v exactly, and is checked as that; if this is a fault, change [modes.%[1]v] to [modes.rne]", roundings[i])
	default:
		g.note("it is checked as rounding to nearest even, but seems to round %s; if that is meant, change [modes.rne] to [modes.%v]", roundings[i].Summary(), roundings[i])
	}
}

// expectNearestEven takes ties away for a faulty nearest even, if a design has several modes and lacks that one.
func (g *guesser) expectNearestEven() {
	last := g.modes[len(g.modes)-1]
	if g.modes[0].Rounding != format.NearestEven && last.Rounding == format.NearestAway {
		g.modes = slices.Insert(g.modes[:len(g.modes)-1], 0, mode{format.NearestEven, last.control})
		g.note("its nearest mode is checked as rounding ties to even, but seems to round them away from zero; if that is meant, change [modes.rne] to [modes.rmm]")
	}
}

// dropChosenByMode leaves out the operations that do not round and yet change with the mode.
// RISC-V picks among its comparisons, its sign injections, and minimum and maximum in that way.
func (g *guesser) dropChosenByMode() {
	var names []string
	g.ops = slices.DeleteFunc(g.ops, func(f finding) bool {
		if computes(f.Op) || f.Op == format.Round || len(g.modes) == 1 {
			return false
		}
		cases := f.draw(sample)
		for _, m := range g.modes {
			var trials []trial
			for _, x := range cases {
				trials = append(trials, trial{g.inFirstMode(f)&^g.modeBits | m.control&g.modeBits, x})
			}
			if f.theory.fit(cases, g.ask(trials)) == 0 {
				names = append(names, f.Op.String())
				return true
			}
		}
		return false
	})
	if len(names) > 0 {
		g.note("left out, since the rounding input also chooses them: %s; give them a description of their own, with no [modes]", strings.Join(names, ", "))
	}
}

// saturatesAs reports whether an overflow gives the largest number wherever a mode has it so. That takes
// intent, while truncating, or rounding ties away, is also what comes of forgetting a part of the rounder.
func (g *guesser) saturatesAs(mode format.Rounding) bool {
	var trials []trial
	var witnesses []witness
	for _, f := range g.ops {
		if !computes(f.Op) {
			continue
		}
		cases, _ := g.corners(f, format.NearestEven, 500)
		for _, c := range cases {
			nearest := f.Expect(c)
			c.Mode = mode
			if want := f.Expect(c); nearest.Flags&want.Flags&format.Overflow != 0 && want.Result != nearest.Result {
				trials, witnesses = append(trials, f.trial(c, f.control)), append(witnesses, witness{finding: f, wanted: [len(roundings)]format.Word{want.Result}})
			}
		}
	}
	for i, answer := range g.ask(trials) {
		if !witnesses[i].gives(answer, witnesses[i].wanted[0]) {
			return false
		}
	}
	return len(trials) > 0
}

// codeOf returns the value that a control puts on the rounding port, or -1 if no name tells that port.
func codeOf(c, port control) int {
	if port == 0 {
		return -1
	}
	return int(c >> bits.TrailingZeros64(uint64(port)))
}

// assign gives each mode the first control that clearly has it. A control that does something else again is taken for a faulty mode.
func assign(all []behaviour, port control) (modes []mode) {
	var taken []behaviour
	isFree := func(r format.Rounding) bool {
		return !slices.ContainsFunc(modes, func(m mode) bool { return m.Rounding == r })
	}
	isUsual := func() bool {
		return !slices.ContainsFunc(modes, func(m mode) bool { return codeOf(m.control, port) != int(m.Rounding) })
	}
	for _, b := range all {
		most := slices.Max(b.agreement[:])
		r := roundings[slices.Index(b.agreement[:], most)]
		// Only RISC-V's numbering can tell apart modes that agree, as rtz and rdn do on a square root.
		if code := codeOf(b.control, port); code == len(modes) && code < len(roundings) && b.agreement[code] == most && isUsual() {
			r = roundings[code]
		}
		if most >= 0.8 && isFree(r) {
			modes, taken = append(modes, mode{r, b.control}), append(taken, b)
		}
	}
	for _, b := range all {
		if b.toOdd || slices.ContainsFunc(taken, b.sameAs) || port == 0 && len(modes) < 2 {
			continue
		}
		best, most := format.NearestEven, 0.0
		for _, r := range roundings {
			agreement := b.agreement[r]
			if isUsual() && codeOf(b.control, port) == int(r) && agreement > 0 {
				agreement++
			} else if r == format.NearestAway { // few designs have it
				agreement *= 0.6
			}
			if isFree(r) && agreement > most {
				best, most = r, agreement
			}
		}
		if most >= 0.4 {
			modes, taken = append(modes, mode{best, b.control}), append(taken, b)
		}
	}
	slices.SortFunc(modes, func(a, b mode) int { return cmp.Compare(a.Rounding, b.Rounding) })
	return modes
}

// noteUnlisted tells of the low codes that got no mode, since one may be a mode that does not work.
func (g *guesser) noteUnlisted(all []behaviour, port control) {
	var codes []string
	for _, b := range all {
		isListed := slices.ContainsFunc(g.modes, func(m mode) bool { return m.control == b.control })
		if code := codeOf(b.control, port); !isListed && code >= 0 && code < len(roundings) && len(g.modes) < len(roundings) {
			codes = append(codes, fmt.Sprint(code))
		}
	}
	if len(codes) > 0 {
		g.note("%s = %s gives no rounding mode of its own, and is not checked", g.knobs[bits.TrailingZeros64(uint64(port))].pin.Name, strings.Join(codes, " or "))
	}
}

func (g *guesser) noteOdd(all []behaviour, port control) {
	if i := slices.IndexFunc(all, func(b behaviour) bool { return b.toOdd }); i >= 0 && port != 0 {
		g.note("%s = %d seems to round to odd; to check that too, add [modes.odd]", g.knobs[bits.TrailingZeros64(uint64(port))].pin.Name, codeOf(all[i].control, port))
	}
}
