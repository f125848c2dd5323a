package reference

import (
	"cmp"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/generate"
)

// Generator draws the cases of one model. It serves one goroutine.
type Generator struct {
	generate.Dice
	model *Model // without symbols
	draw  func(*Generator)
	seed  uint64
	modes []format.Rounding
	traps format.Flags

	x      []format.Word // the operands that are being drawn
	floats floats
	narrow generate.Narrow // set where the operands and the result share a format that fits a machine word
}

// Generator returns what draws cases in those modes, with any of those traps enabled.
func (m *Model) Generator(seed uint64, modes []format.Rounding, traps format.Flags) *Generator {
	g := &Generator{model: cmp.Or(m.plain, m), draw: m.draw, seed: seed, modes: modes, traps: traps, x: make([]format.Word, len(m.Operands))}
	if f, ok := g.model.Result.(format.IEEE); ok && g.model.mixed == nil && suitsFast(f) {
		g.narrow = generate.NewNarrow(g.in(f).IEEE, &g.Dice)
	}
	return g
}

// Case returns the case with that number, whatever was drawn before.
func (g *Generator) Case(index uint64) format.Case {
	mode, operands := g.Draw(index)
	c := format.Case{Op: g.model.Op, Mode: g.modes[mode]}
	c.SetOperands(operands...)
	if g.traps != 0 {
		c.Traps = g.traps & format.Flags(g.Below(int(g.traps)+1))
	}
	c.Random = g.model.drawRandom(&g.Dice, c)
	return c
}

// WithRandom returns a case with a value for the random port, if there is one. It depends on the arguments alone.
func (m *Model) WithRandom(c format.Case, seed, index uint64) format.Case {
	if m.randomBits > 0 {
		var dice generate.Dice
		dice.Start(seed, index, c.Op)
		c.Random = m.drawRandom(&dice, c)
	}
	return c
}

// drawRandom often finds, by halving, the value at which a stochastic result starts to move, and
// takes that or the one before. Uniform bits would seldom show a wrong carry from the last of them.
func (m *Model) drawRandom(dice *generate.Dice, c format.Case) uint32 {
	if m.randomBits == 0 {
		return 0
	}
	uniform := uint32(dice.Uniform(m.randomBits).Low())
	if c.Mode != format.Stochastic || !dice.OneIn(4) {
		return uniform
	}
	outcomeAt := func(random uint32) format.Outcome {
		c.Random = random
		return m.Expect(c)
	}
	stays, moves, unmoved := uint32(0), uint32(uint64(1)<<m.randomBits-1), outcomeAt(0)
	if outcomeAt(moves) == unmoved {
		return moves
	}
	for moves-stays > 1 {
		if middle := stays + (moves-stays)/2; outcomeAt(middle) == unmoved {
			stays = middle
		} else {
			moves = middle
		}
	}
	return stays + uint32(dice.Below(2))
}

// Draw is Case without the enables and the random bits. It returns the mode's place among the generator's, and operands that last until the next call.
func (g *Generator) Draw(index uint64) (mode int, operands []format.Word) {
	g.Start(g.seed, index, g.model.Op)
	g.draw(g)
	return g.Below(len(g.modes)), g.x
}

// in returns what draws values of a binary format, until the next call.
func (g *Generator) in(f format.IEEE) *floats {
	if g.floats.IEEE != f {
		g.floats = floats{Floats: generate.Floats{IEEE: f, Dice: &g.Dice}, fast: Fast{from: layoutOf(f), to: layoutOf(f)}}
	}
	return &g.floats
}

// operands are up to three values of one format.
type operands = [3]generate.Wide

// aimed draws most cases as relate has them, and puts in corners that have nothing to do with each other.
func aimed(relate func(*floats) operands) func(*Generator) {
	return func(g *Generator) { g.amongCorners(func() { g.related(relate) }) }
}

func (g *Generator) amongCorners(aim func()) {
	independent := g.OneIn(5)
	if !independent {
		aim()
	}
	for i, f := range g.model.Operands {
		if independent || g.OneIn(16) {
			g.x[i] = g.in(f.(format.IEEE)).Corner().Word()
		}
	}
}

// related draws operands in one format. Where the signature has several, that one takes the
// range of any and the precision of any, and each operand is then rounded into its own.
func (g *Generator) related(relate func(*floats) operands) {
	formats := g.model.mixed
	if formats == nil {
		x := relate(g.in(g.model.Operands[0].(format.IEEE)))
		for i := range g.x {
			g.x[i] = x[i].Word()
		}
		return
	}
	common := format.IEEE{ExponentBits: formats[g.Below(len(formats))].ExponentBits}
	common.FractionBits = min(formats[g.Below(len(formats))].FractionBits, format.MaxWidth-1-common.ExponentBits)
	x := relate(g.in(common))
	for i := range g.x {
		g.x[i] = destination{IEEE: formats[i], mode: format.TowardZero}.convert(decode(common, x[i].Word())).Result
		if formats[i].FractionBits > common.FractionBits { // or its last bits would stay clear
			g.x[i] = g.in(formats[i]).Nudged(generate.WideOf(g.x[i])).Word()
		}
	}
}

// floats draws values of a binary format, and can compute with them.
type floats struct {
	generate.Floats
	fast Fast
}

// solvingModes never change, since the cases that a seed gives depend on them.
var solvingModes = [...]format.Rounding{format.NearestEven, format.TowardZero, format.Down, format.Up, format.NearestAway}

// solve works backwards from a wanted result to the operand that gives it.
func (f *floats) solve(op format.Op, a, b generate.Wide) generate.Wide {
	mode := solvingModes[f.Below(len(solvingModes))]
	if o := operations[op]; o.fast != nil && suitsFast(f.IEEE) {
		f.fast.Set(mode, 0)
		result, _ := o.fast(&f.fast, a.Word()[0], b.Word()[0], 0)
		return f.Nudged(generate.WideOf(format.Word{result}))
	}
	c := binaryCase{destination: destination{IEEE: f.IEEE, mode: mode}, x: []number{decode(f.IEEE, a.Word()), decode(f.IEEE, b.Word())}}
	return f.Nudged(generate.WideOf(operations[op].exact(c).Result))
}

func (f *floats) eitherOrder(a, b generate.Wide) operands {
	if f.OneIn(2) {
		return operands{b, a}
	}
	return operands{a, b}
}

func forAny(f *floats) operands { return operands{f.Corner()} }

// forOrder draws two numbers that are equal, or nearly, but for their signs.
func forOrder(f *floats) operands {
	a := f.Corner()
	return operands{a, f.EitherSign(f.Nudged(a))}
}
