package proof

import (
	"fmt"
	"math/rand/v2"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
	"github.com/fpusim/fpusim/verify/internal/spec"
)

// BySAT hands the miter to the solver. A sum is split into cases first.
func BySAT(p *Problem) (Plan, bool) {
	if !spec.Has(p.Signature) {
		return Plan{}, false
	}
	f, isBinary := p.Operands[0].(format.IEEE)
	if isBinary && (p.Op == format.Add || p.Op == format.Sub) && p.Operands[1] == f {
		return Plan{Method: "SAT by cases", Obligations: p.Cases(sums{p, f}.regions(), nil)}, true
	}
	whole := Region{
		Name: "every input", Holds: func(*aig.Graph, Request) aig.Lit { return aig.True },
		Samples: func(*rand.Rand) []format.Case { return p.drawn() }, Sparse: true,
	}
	return Plan{Method: "SAT", Obligations: []Obligation{p.Case(whole, nil)}}, true
}

func (p *Problem) drawn() []format.Case {
	cases := make([]format.Case, 1024)
	for i := range cases {
		cases[i] = p.Draw(uint64(i))
		cases[i].Traps = 0
	}
	return cases
}

// sums splits an addition by its operands' classes, by whether their signs differ, and by how far one must shift.
type sums struct {
	*Problem
	format.IEEE
}

func (s sums) field(r Request, operand int) aig.Word {
	return r.Operands[operand][s.FractionBits:][:s.ExponentBits]
}

func (s sums) isSpecial(g *aig.Graph, r Request) aig.Lit {
	return g.Or(g.All(s.field(r, 0)...), g.All(s.field(r, 1)...))
}

func (s sums) regions() []Region {
	top := 1<<s.ExponentBits - 1
	regions := []Region{{
		Name: "an exponent of all ones", Holds: s.isSpecial, Sparse: true,
		Samples: func(*rand.Rand) []format.Case { return s.drawn() },
	}}
	// Beyond this distance, only a sticky bit is left of the smaller operand.
	reach := min(s.Precision()+3+len(s.Device.Ports.Random.Nets), top-2)
	for _, unlike := range []bool{true, false} {
		for larger := range 2 {
			for distance := larger; distance <= reach; distance++ {
				most := distance
				if distance == reach {
					most = top - 2
				}
				regions = append(regions, s.apart(gap{larger, distance, most, unlike, false}), s.apart(gap{larger, distance, most, unlike, true}))
			}
		}
	}
	return regions
}

// gap is finite operands of which one has an exponent that is from least to most above the other's.
// A subnormal number has the exponent of the least normal one.
type gap struct {
	larger, least, most int
	// subnormal says that an operand is that, or zero.
	unlike, subnormal bool
}

func (p gap) String() string {
	name := fmt.Sprintf("exponent of %c above that of %c by %d", "ab"[p.larger], "ba"[p.larger], p.least)
	if p.most > p.least {
		name += " or more"
	}
	if p.unlike {
		name += ", unlike signs"
	}
	if p.subnormal {
		name += ", a subnormal"
	}
	return name
}

func (s sums) apart(p gap) Region {
	larger, least, most, unlike := p.larger, p.least, p.most, p.unlike
	holds := func(g *aig.Graph, r Request) aig.Lit {
		exponent := func(operand int) aig.Word {
			field := s.field(r, operand)
			return append(aig.Word{g.Or(field[0], g.Any(field...).Not())}, field[1:]...)
		}
		width := s.ExponentBits + 1
		distance, sign := g.Sub(width, exponent(larger), exponent(1-larger)), s.Width()-1
		isBetween := g.Or(g.Less(distance, aig.Const(width, uint64(least))), g.Less(aig.Const(width, uint64(most)), distance)).Not()
		if least == most {
			isBetween = g.Is(distance, uint64(least))
		}
		areNormal := g.And(g.Any(s.field(r, 0)...), g.Any(s.field(r, 1)...))
		return g.All(s.isSpecial(g, r).Not(), areNormal.NotIf(p.subnormal), isBetween, g.Xor(r.Operands[0][sign], r.Operands[1][sign]).NotIf(!unlike))
	}
	return Region{Name: p.String(), Holds: holds, Samples: func(dice *rand.Rand) (cases []format.Case) {
		for _, fields := range s.fieldsApart(p, dice) {
			negative := dice.IntN(2) == 0
			x, y := s.fractions(dice)
			c := format.Case{Op: s.Op, Mode: s.Device.Modes[dice.IntN(len(s.Device.Modes))].Rounding}
			c.Operands[larger], c.Operands[1-larger] = s.number(negative, fields[0], x), s.number(negative != unlike, fields[1], y)
			cases = append(cases, c)
		}
		return cases
	}}
}

// fieldsApart lists pairs of exponent fields: all those of one distance where they are few, and more at the ends of the range.
func (s sums) fieldsApart(p gap, dice *rand.Rand) (pairs [][2]int) {
	const enough, ends = 2048, 256
	largest, distances := 1<<s.ExponentBits-2, p.most-p.least+1
	if p.subnormal {
		for i := range min(max(distances, ends), enough) {
			pairs = append(pairs, [2]int{1 + p.least + i%distances, 0})
			if p.least == 0 {
				pairs = append(pairs, [2]int{0, i % 2})
			}
		}
		return pairs
	}
	add := func(smaller, distance int) {
		if smaller > 0 && smaller+distance <= largest {
			pairs = append(pairs, [2]int{smaller + distance, smaller})
		}
	}
	for i := range min(max(2*largest, ends), enough) {
		smaller := 1 + i%(largest-p.least)
		if largest > enough {
			smaller = 1 + dice.IntN(largest-p.least)
		}
		if add(smaller, p.least); distances > 1 {
			add(smaller, p.least+dice.IntN(largest-smaller-p.least+1))
			add(smaller, largest-smaller)
			add(1, p.least+i%distances)
		}
	}
	for i := range ends {
		add(1+i%(s.Precision()+3), p.least)
		add(largest-p.least-i%2, p.least)
	}
	return pairs
}

// fractions draws two that often cancel, whether or not one shifts by a place.
func (s sums) fractions(dice *rand.Rand) (x, y format.Word) {
	style, alike := dice.IntN(4), dice.IntN(s.FractionBits+1)
	for i := range s.FractionBits {
		a, b := dice.IntN(2) == 0, dice.IntN(2) == 0
		if i >= alike {
			a, b = [4]bool{a, a, false, false}[style], [4]bool{b, a, true, false}[style]
		}
		x, y = x.WithBit(i, a), y.WithBit(i, b)
	}
	return x, y
}

func (s sums) number(negative bool, field int, fraction format.Word) format.Word {
	for i := range s.ExponentBits {
		fraction = fraction.WithBit(s.FractionBits+i, field>>i&1 != 0)
	}
	return fraction.WithBit(s.Width()-1, negative)
}
