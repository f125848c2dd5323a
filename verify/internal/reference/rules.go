package reference

import "github.com/fpusim/fpusim/datapath/format"

// Rules are all that decides an outcome, besides the signature and the case. The zero value is IEEE 754's usual.
type Rules struct {
	Tininess format.Tininess
	format.Edges
	// RandomBits is the width of the port that stochastic rounding reads.
	RandomBits int
	Dot        format.DotRule
}

// isPlain reports whether the tininess rule is all that there is to know.
func (r Rules) isPlain() bool { return r == Rules{Tininess: r.Tininess} }

func (r Rules) destination(f format.IEEE, c *format.Case) destination {
	return destination{IEEE: f, Edges: r.Edges, mode: c.Mode, tininess: r.Tininess, traps: c.Traps, random: chance{c.Random, r.RandomBits}}
}

// flushed returns an operand as the operation reads it.
func (r Rules) flushed(f format.Format, word format.Word) format.Word {
	if !r.Flushes {
		return word
	}
	if f, ok := f.(format.IEEE); ok {
		if x := decode(f, word); x.class == format.Finite && x.exponent() < f.MinExponent() {
			return destination{IEEE: f}.encode(zero(x.negative))
		}
	}
	return word
}
