package guess

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/reference"
)

// kind is a kind of ordinary operands, which even a poor design gets about right.
type kind struct {
	formats [3]format.Format
	// large operands are for conversions, and the others lie near 1.
	large bool
}

// sample is how many ordinary cases an operation is known by.
const sample = 64

func (k kind) draw(n int) [][3]format.Word {
	random, cases := rand.New(rand.NewPCG(1, 2)), make([][3]format.Word, n)
	for i := range cases {
		for port, f := range k.formats {
			if f != nil {
				cases[i][port] = ordinary(f, k.large, random)
			}
		}
		if i%8 == 7 && k.formats[0] == k.formats[1] { // for comparisons
			cases[i][1] = cases[i][0]
		}
	}
	return cases
}

func ordinary(f format.Format, large bool, random *rand.Rand) format.Word {
	word := format.Word{random.Uint64(), random.Uint64(), random.Uint64(), random.Uint64()}
	switch f := f.(type) {
	case format.Integer:
		n := word.Low(1 + random.IntN(f.Bits-1)).Int()
		if random.IntN(4) == 0 {
			n = big.NewInt(random.Int64N(12))
		}
		if random.IntN(2) == 0 && f.Signed {
			n.Neg(n)
		}
		return format.WordOf(n).Low(f.Bits)
	case format.IEEE:
		exponent := random.IntN(5) - 2
		if large {
			exponent = random.IntN(min(f.Bias(), 12) + 1)
		}
		field := min(max(f.Bias()+exponent, 1), 2*f.Bias())
		for i := range f.ExponentBits {
			word = word.WithBit(f.FractionBits+i, field>>i&1 != 0)
		}
		return word.Low(f.Width())
	}
	value := math.Exp2(5*random.Float64()-2) * float64(1-2*random.IntN(2))
	if large {
		value *= 500
	}
	word, _ = f.Parse(fmt.Sprint(value), format.NearestEven) // every format has numbers of this size
	return word
}

// approximate gives NaN for what is no finite number.
func approximate(f format.Format, word format.Word) float64 {
	v := f.Value(word.Low(f.Width()))
	if v.Class != format.Finite {
		return math.NaN()
	}
	x, _ := v.Coefficient.Float64()
	if x *= math.Pow(float64(v.Radix), float64(v.Exponent)); v.Negative {
		return -x
	}
	return x
}

// order says which of the operand ports takes each operand.
type order [3]int

var asDeclared = order{0, 1, 2}

// theory is an operation that a design may perform.
type theory struct {
	*reference.Model
	kind
	order
	// wanted has what the theory says of each ordinary case, as far as has been asked.
	wanted []bounds
}

// bounds are a result rounded down and up. A design in any mode gives one of them.
type bounds struct {
	down, up format.Word
	value    float64
	open     bool // the case is invalid, so it tells nothing
}

// computes reports whether an operation rounds. The others only move bits, so being near right means nothing for them.
func computes(op format.Op) bool {
	return slices.Contains(computing, op)
}

var computing = []format.Op{
	format.Add, format.Sub, format.Mul, format.Div, format.Sqrt, format.FMA, format.FMSub, format.FNMSub, format.FNMAdd,
	format.FromF32, format.FromF64, format.ToF16, format.ToBF16, format.ToF32, format.ToF64, format.ToF128,
	format.ToI32, format.ToUI32, format.ToI64, format.ToUI64, format.FromI32, format.FromUI32, format.FromI64, format.FromUI64,
}

func converts(op format.Op) bool { return computes(op) && op.Arity() == 1 && op != format.Sqrt }

func (t *theory) caseOf(x [3]format.Word, mode format.Rounding) format.Case {
	c := format.Case{Op: t.Op, Mode: mode}
	for i := range t.Operands {
		c.Operands[i] = x[t.order[i]]
	}
	return c
}

func (t *theory) trial(c format.Case, with control) (tr trial) {
	for i := range t.Operands {
		tr.x[t.order[i]] = c.Operands[i]
	}
	tr.control = with
	return tr
}

func (t *theory) bounds(x [3]format.Word) bounds {
	down, up := t.Expect(t.caseOf(x, format.Down)), t.Expect(t.caseOf(x, format.Up))
	return bounds{down.Result, up.Result, approximate(t.Result, down.Result), down.Flags&format.Invalid != 0}
}

// gives reports whether an answer is a result. Any NaN stands for any other.
func (t *theory) gives(a answer, want format.Word) bool {
	got := a.result.Low(t.Result.Width())
	return a.done && (got == want || t.Result.Value(want).Class >= format.QuietNaN && t.Result.Value(got).Class >= format.QuietNaN)
}

// givesFewIntegers reports whether a conversion's results are all so small that any small number is near them.
func (t *theory) givesFewIntegers() bool {
	_, isInteger := t.Result.(format.Integer)
	from, isBinary := t.Operands[0].(format.IEEE)
	return isInteger && isBinary && from.ExponentBits < 4
}

// fit says from 0 to 1 how well a theory explains the answers to its ordinary cases. It is 0 if chance could do as well.
func (t *theory) fit(cases [][3]format.Word, answers []answer) float64 {
	needed, tolerance, slack := 0.9, 0.0, 0.0
	if f, isBinary := t.Result.(format.IEEE); computes(t.Op) && isBinary && f.FractionBits < 5 {
		needed = 0.7
	} else if computes(t.Op) && !t.givesFewIntegers() {
		needed, tolerance = 0.4, 1.0/24
		if _, isInteger := t.Result.(format.Integer); isInteger {
			slack = 1
		}
	}
	var counted, near, exact float64
	var first format.Word
	varies := false
	for i, a := range answers {
		if i == len(t.wanted) {
			t.wanted = append(t.wanted, t.bounds(cases[i]))
		}
		want, got := &t.wanted[i], a.result.Low(t.Result.Width())
		if want.open {
			continue
		}
		isExact := a.done && (got == want.down || got == want.up)
		if counted++; isExact {
			exact++
		}
		if isExact || tolerance > 0 && a.done && math.Abs(approximate(t.Result, got)-want.value) <= slack+tolerance*math.Abs(want.value) {
			if near++; near == 1 {
				first = got
			}
			varies = varies || got != first
		}
		if counted >= 12 && near < counted*needed/3 {
			return 0
		}
	}
	if !varies || near < needed*counted {
		return 0
	}
	return (near + exact) / (2 * counted)
}

// theories lists what a design with these ports may do in a format, in each order of the operands.
func (g *guesser) theories(own format.Format) (theories []*theory) {
	for _, s := range g.signatures(own) {
		model, err := reference.New(s, reference.Rules{})
		if err != nil {
			continue
		}
		for _, o := range g.orders() {
			t := &theory{Model: model, order: o, kind: kind{large: converts(s.Op)}}
			fits := len(s.Operands) <= len(g.operands) && s.Result.Width() <= len(g.result.bus)
			for i, operand := range g.operands {
				if t.formats[o[i]] = own; i < len(s.Operands) {
					t.formats[o[i]] = s.Operands[i]
					fits = fits && s.Operands[i].Width() <= len(g.operands[o[i]].bus)
				} else if operand.own != own.Width() || t.large {
					t.formats[o[i]] = nil
				}
			}
			if fits {
				theories = append(theories, t)
			}
		}
	}
	return theories
}

// orders lists the ways to swap operand ports of one width.
func (g *guesser) orders() []order {
	return slices.DeleteFunc([]order{asDeclared, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {0, 2, 1}, {2, 1, 0}}, func(o order) bool {
		for i, port := range o {
			if i != port && (max(i, port) >= len(g.operands) || g.operands[i].own != g.operands[port].own) {
				return true
			}
		}
		return false
	})
}

// signatures has the catalogue's operations, and others where the ports differ in width.
func (g *guesser) signatures(own format.Format) (all []format.Signature) {
	add := func(op format.Op, result format.Format, operands ...format.Format) {
		isKnown := slices.ContainsFunc(all, func(s format.Signature) bool {
			return s.Result == result && slices.Equal(s.Operands, operands) && (s.Op == op || converts(s.Op) && converts(op))
		})
		if isCopy := converts(op) && operands[0] == result; !isKnown && !isCopy {
			all = append(all, format.Signature{Op: op, Operands: operands, Result: result})
		}
	}
	from, to := g.operands[0].own, g.result.own
	// A conversion is named after its result if it can be, so the others come last.
	for _, op := range format.Ops() {
		s := op.Signature(own)
		if len(s.Operands) > 0 && (s.Operands[0] != own || from == own.Width()) && (s.Result != own || to == own.Width()) {
			add(op, s.Result, s.Operands...)
		}
	}
	if to == own.Width() && from != 32 && from != 64 && len(g.operands) == 1 {
		add(format.FromI32, own, format.Integer{Bits: from, Signed: true})
		add(format.FromUI32, own, format.Integer{Bits: from})
	}
	if from != own.Width() {
		return all
	}
	if to > 3 && to != 32 && to != 64 && len(g.operands) == 1 {
		add(format.ToI32, format.Integer{Bits: to, Signed: true}, own)
		add(format.ToUI32, format.Integer{Bits: to}, own)
	}
	if results := formatsOf(g.result); to != from {
		for _, result := range results[:min(len(results), 3)] {
			add(format.ToF32, result, own)
			for _, op := range []format.Op{format.Add, format.Sub, format.Mul, format.Div, format.FMA} {
				s := op.Signature(own)
				for i := range min(len(s.Operands), len(g.operands)) {
					if g.operands[i].own == to {
						s.Operands[i] = result
					}
				}
				add(op, result, s.Operands...)
			}
		}
	}
	return all
}
