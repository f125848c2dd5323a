package products

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/proof"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// regionsOf splits the inputs of an operation that multiplies, and gives no regions for any other.
func regionsOf(s format.Signature) (f format.IEEE, regions []proof.Region) {
	f, isBinary := s.Result.(format.IEEE)
	switch {
	case !isBinary || slices.ContainsFunc(s.Operands, func(of format.Format) bool { _, ok := of.(format.IEEE); return !ok }):
	case s.Op == format.Mul:
		for tiny := range 4 {
			regions = append(regions, split{Signature: s, tiny: tiny}.region(""))
		}
	case slices.Contains([]format.Op{format.FMA, format.FMSub, format.FNMSub, format.FNMAdd}, s.Op):
		return f, fusedRegions(s)
	}
	return f, regions
}

// fusedRegions splits on the alignment distance: the product's exponent less the addend's.
// Beyond the ends, one term lies wholly below the other.
func fusedRegions(s format.Signature) (regions []proof.Region) {
	precision := func(i int) int { return s.Operands[i].(format.IEEE).Precision() }
	least, most := -precision(2)-4, precision(0)+precision(1)+2
	for tiny := range 8 {
		at := split{Signature: s, tiny: tiny}
		first, last := at.distances()
		for distance := max(first, least); distance <= min(last, most) || distance == max(first, least); distance++ {
			at.from, at.to = distance, distance
			if distance == least {
				at.from, at.to = first, min(last, least)
			}
			if distance >= most {
				at.to = last
			}
			name := fmt.Sprintf(", distance %d", at.from)
			if at.to > at.from {
				name += fmt.Sprintf(" to %d", at.to)
			}
			regions = append(regions, at.region(name))
		}
	}
	return regions
}

// split is a region.
type split struct {
	format.Signature
	tiny     int // has a bit for each operand whose exponent field is zero
	from, to int // the distances, if there is an addend
}

func (s split) operand(i int) format.IEEE { return s.Operands[i].(format.IEEE) }
func (s split) isTiny(i int) bool         { return s.tiny>>i&1 != 0 }
func (s split) isFused() bool             { return len(s.Operands) > 2 }

// greatest is the greatest field of an operand, where one of zero counts as 1.
func (s split) greatest(i int) int {
	if s.isTiny(i) {
		return 1
	}
	return 1<<s.operand(i).ExponentBits - 1
}

// offset is what the fields give, as a + b - c, at a distance of zero.
func (s split) offset() int { return s.operand(0).Bias() + s.operand(1).Bias() - s.operand(2).Bias() }

func (s split) distances() (first, last int) {
	return 2 - s.greatest(2) - s.offset(), s.greatest(0) + s.greatest(1) - 1 - s.offset()
}

func (s split) region(suffix string) proof.Region {
	class := func(i int) string { return map[bool]string{false: "normal", true: "subnormal"}[s.isTiny(i)] }
	name := class(0) + " × " + class(1)
	if s.isFused() {
		name += " + " + class(2)
	}
	return proof.Region{Name: name + suffix, Holds: s.holds, Samples: s.samples}
}

func (s split) holds(g *aig.Graph, r proof.Request) aig.Lit {
	const width = 32
	holds, fields := aig.True, make([]aig.Word, len(r.Operands))
	for i, operand := range r.Operands {
		fields[i] = operand[s.operand(i).FractionBits:][:s.operand(i).ExponentBits]
		if holds = g.And(holds, g.Any(fields[i]...).NotIf(s.isTiny(i))); s.isTiny(i) {
			fields[i] = aig.Word{aig.True}
		}
	}
	if !s.isFused() {
		return holds
	}
	past := g.Sub(width, g.Add(width, fields[0], fields[1], aig.False), g.Add(width, fields[2], aig.Const(width, uint64(s.from+s.offset())), aig.False))
	return g.And(holds, g.Less(past, aig.Const(width, uint64(s.to-s.from+1))))
}

// samples draws only signs and exponents, for nothing else is guessed from.
func (s split) samples(dice *rand.Rand) (cases []format.Case) {
	const count = 1024
	between := func(least, most int) int {
		step := dice.IntN(max(most-least, 0) + 1)
		return [...]int{least + step, most - step>>dice.IntN(8), least + step>>dice.IntN(8)}[dice.IntN(3)]
	}
	for range count {
		fields := []int{between(1, s.greatest(0)), between(1, s.greatest(1))}
		if s.isFused() {
			ahead := between(s.from, s.to) + s.offset()
			c := between(max(1, 2-ahead), min(s.greatest(2), s.greatest(0)+s.greatest(1)-ahead))
			a := between(max(1, ahead+c-s.greatest(1)), min(s.greatest(0), ahead+c-1))
			fields = []int{a, ahead + c - a, c}
		}
		operands := make([]format.Word, len(fields))
		for i, field := range fields {
			f := s.operand(i)
			operands[i] = operands[i].WithBit(f.Width()-1, dice.IntN(2) == 0)
			for bit := range f.ExponentBits {
				operands[i] = operands[i].WithBit(f.FractionBits+bit, field>>bit&1 != 0 && !s.isTiny(i))
			}
		}
		c := format.Case{Op: s.Op}
		c.SetOperands(operands...)
		cases = append(cases, c)
	}
	return cases
}
