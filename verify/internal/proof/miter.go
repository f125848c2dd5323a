package proof

import (
	"context"
	"math/bits"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
)

// Request is a case as literals.
type Request struct {
	// Mode is an index in the device's modes. Past the last, it stands for the first.
	Mode, Random aig.Word
	Operands     []aig.Word
}

// NewRequest adds a free request to a graph.
func (p *Problem) NewRequest(g *aig.Graph) Request {
	r := Request{Mode: g.Inputs(indexBits(len(p.Device.Modes))), Random: g.Inputs(len(p.Device.Ports.Random.Nets))}
	for _, f := range p.Operands {
		r.Operands = append(r.Operands, g.Inputs(f.Width()))
	}
	return r
}

func indexBits(choices int) int { return bits.Len(uint(choices - 1)) }

// lookUp returns the code of the choice that an index names, or of the first if it names none.
func lookUp[T any](g *aig.Graph, index aig.Word, choices []T, width int, code func(T) uint64) aig.Word {
	word := aig.Const(width, code(choices[0]))
	for i, choice := range choices[1:] {
		word = g.Choose(g.Is(index, uint64(i+1)), aig.Const(width, code(choice)), word)
	}
	return word
}

// Rounding returns the three bits of a request's format.Rounding.
func (p *Problem) Rounding(g *aig.Graph, r Request) aig.Word {
	return lookUp(g, r.Mode, p.Device.Modes, modeBits, func(m device.Mode) uint64 { return uint64(m.Rounding) })
}

func (s *system) modeCode(g *aig.Graph, index aig.Word) aig.Word {
	return lookUp(g, index, s.Modes, len(s.Ports.Mode.Nets), func(m device.Mode) uint64 { return m.Code })
}

// CaseOf reads a request, given the level of each literal.
func (p *Problem) CaseOf(r Request, high func(aig.Lit) bool) format.Case {
	return p.system.caseOf(p.Signature, r, high)
}

func (s *system) caseOf(signature format.Signature, r Request, high func(aig.Lit) bool) format.Case {
	c := format.Case{Op: signature.Op, Mode: chosen(s.Modes, valueOf(r.Mode, high)[0]).Rounding, Random: uint32(valueOf(r.Random, high)[0])}
	operands := make([]format.Word, len(signature.Operands))
	for i, f := range signature.Operands {
		operands[i] = valueOf(r.Operands[i], high).Low(f.Width())
	}
	c.SetOperands(operands...)
	return c
}

func chosen[T any](choices []T, index uint64) T {
	if index >= uint64(len(choices)) {
		index = 0
	}
	return choices[index]
}

func valueOf(w aig.Word, high func(aig.Lit) bool) (value format.Word) {
	for i, l := range w {
		value = value.WithBit(i, high(l))
	}
	return value
}

// Miter is a graph in which the device meets the specification. It is for one goroutine.
type Miter struct {
	*aig.Graph
	Problem *Problem
	Request Request

	samples  []format.Case
	patterns map[aig.Lit][]uint64
	sampled  *aig.Simulation
	// strays is high where a run leaves the ways that the samples took.
	strays aig.Lit
	err    error
}

// NewMiter starts a graph with a free request. A state machine is unrolled along the ways that the samples take
// through its states, so it needs some. A device whose control does not depend on its operands needs none.
func (p *Problem) NewMiter(samples []format.Case) *Miter {
	m := &Miter{Graph: aig.New(), Problem: p, samples: samples, patterns: map[aig.Lit][]uint64{}}
	m.Request = p.NewRequest(m.Graph)
	m.sample(m.Request.Random, func(c *format.Case) format.Word { return format.Word{uint64(c.Random)} })
	m.sample(m.Request.Mode, func(c *format.Case) (index format.Word) {
		for i, mode := range p.Device.Modes {
			if mode.Rounding == c.Mode {
				index[0] = uint64(i)
			}
		}
		return index
	})
	for i, operand := range m.Request.Operands {
		m.sample(operand, func(c *format.Case) format.Word { return c.Operand(i) })
	}
	m.sampled = m.Simulate(m.words(), func(input aig.Lit, patterns []uint64) { copy(patterns, m.patterns[input]) })
	return m
}

func (m *Miter) words() int { return max(1, (len(m.samples)+63)/64) }

// sample fills the last word by going round the samples again.
func (m *Miter) sample(inputs aig.Word, value func(*format.Case) format.Word) {
	planes := make([][]uint64, len(inputs))
	for i, input := range inputs {
		planes[i] = make([]uint64, m.words())
		m.patterns[input] = planes[i]
	}
	for lane := 0; len(m.samples) > 0 && lane < 64*m.words(); lane++ {
		word := value(&m.samples[lane%len(m.samples)])
		for i, plane := range planes {
			plane[lane/64] |= word[i/64] >> (i % 64) & 1 << (lane % 64)
		}
	}
}

// Decide proves that wrong is low wherever assumed is high, or confirms the case against that.
func (m *Miter) Decide(ctx context.Context, assumed, wrong aig.Lit) Outcome {
	if m.err != nil {
		return GiveUp("%v", m.err)
	}
	outcome, model := m.Problem.Never(ctx, m.Graph, assumed, m.Or(m.Doubts(), wrong))
	if model != nil {
		return m.Problem.Confirm(ctx, m.Problem.CaseOf(m.Request, m.Under(model)))
	}
	return outcome
}

// Doubts is high where what was built may not be the device: a guess is wrong, or a run takes a way that
// was not unrolled. Decide proves it low. So must any method that goes to the solver itself.
func (m *Miter) Doubts() aig.Lit {
	guesses := m.Guesses()
	m.strays = m.Or(m.strays, m.All(guesses...).Not())
	return m.strays
}
