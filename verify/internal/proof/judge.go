package proof

import (
	"fmt"
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/verify/internal/proof/aig"
	"github.com/fpusim/fpusim/verify/internal/spec"
)

const modeBits, flagBits = 3, 5

// Wrong is high where the specification refuses a response, and no departure that the device declares lets it pass.
func (m *Miter) Wrong(r Request, got Response) aig.Lit {
	p := m.Problem
	judge, err := p.judge()
	if err != nil {
		m.err = err
		return aig.True
	}
	f := m.Frame(judge)
	f.SetWord(judge.Port("mode"), p.Rounding(m.Graph, r))
	f.SetWord(judge.Port("random"), r.Random)
	for i, operand := range r.Operands {
		f.SetWord(judge.Port(fmt.Sprint("operand", i)), operand)
	}
	f.SetWord(judge.Port("result"), got.Result)
	f.SetWord(judge.Port("flags"), got.Flags)
	wrong := m.Or(f.Of(judge.Port("passes")[0]).Not(), got.NoResult)
	if width := p.Result.Width(); p.Device.Origin == nil && len(got.Result) > width {
		wrong = m.Or(wrong, m.Any(got.Result[width:]...)) // the catalogue's units promise zeros there
	}
	return wrong
}

// Specification returns the circuit that Wrong copies. Its inputs are mode, random, operand0 and so on, result and flags.
func (p *Problem) Specification() (*aig.Circuit, error) { return p.judge() }

func (p *Problem) buildJudge() (*aig.Circuit, error) {
	return p.amendedJudge(func(*rtl.Module, *spec.Case) {})
}

func (p *Problem) amendedJudge(amend func(*rtl.Module, *spec.Case)) (*aig.Circuit, error) {
	if !spec.Has(p.Signature) {
		return nil, fmt.Errorf("there is no specification circuit for %v in %s", p.Op, p.Device.Format.Name())
	}
	n, err := rtl.Build("judge", func(m *rtl.Module) {
		c := spec.Case{Mode: m.Input("mode", modeBits)}
		if bits := len(p.Device.Ports.Random.Nets); bits > 0 {
			c.Random = m.Input("random", bits)
		}
		for i, f := range p.Operands {
			c.Operands = append(c.Operands, m.Input(fmt.Sprint("operand", i), f.Width()))
		}
		amend(m, &c)
		j := judge{p, m, m.Input("result", p.Result.Width()), m.Input("flags", flagBits)}
		m.Output("passes", j.passes(c))
	})
	if err != nil {
		return nil, err
	}
	return aig.NewCircuit(n), nil
}

// judge is package judge's Rules.Passes as gates. It never passes what that would not.
type judge struct {
	*Problem
	module        *rtl.Module
	result, flags rtl.Bus
}

// searches reports whether the specification knows the right result only once it is claimed.
func (j judge) searches() bool { return slices.Contains([]format.Op{format.Div, format.Sqrt}, j.Op) }

func (j judge) check(c spec.Case) spec.Verdict {
	return spec.Check(j.module, j.Signature, spec.Rules{Tininess: j.Device.Tininess, Edges: j.Device.Edges}, c, j.result)
}

func flagOf(flags rtl.Bus, flag format.Flags) rtl.Bit {
	return flags.And(rtl.Const(flagBits, int(flag))).Any()
}

// agrees takes the right result, or one as good, with the right flags but for those that are open.
func (j judge) agrees(want spec.Verdict, open format.Flags) rtl.Bit {
	right := want.Right
	switch f := j.Result.(type) {
	case format.IEEE:
		right = right.Or(rtl.All(rtl.ConstBit(j.Lenient), want.IsNaN, spec.IsNaN(f, j.result)))
	case format.Integer:
		right = right.Or(flagOf(want.Flags, format.Invalid).And(rtl.ConstBit(j.Lenient && f != format.Truth)))
	}
	compared := (1<<flagBits - 1) &^ (open | j.Device.MissingFlags | j.Device.Allowed.Flags)
	return right.AndNot(flagOf(j.flags.Xor(want.Flags), compared))
}
