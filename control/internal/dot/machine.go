package dot

import (
	"fmt"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// machine is the unit of the small and balanced presets. It keeps the operands in
// registers, and an index picks the pair that its one multiplier sees.
//
//	idle    takes the operands
//	...     the states of the way to sum, which leave the total of a step
//	round   c = total, rounded; then the next step, if products are left
type machine struct {
	*rtl.Module
	*rtl.FSM
	*design.Sequencer
	unit    unit
	context context

	// product is that of the pair at the index, and c is the step's.
	product product
	c       addend
	// seen gathers the classes of the step's products.
	seen rtl.Reg[classes]
	// finite is high until the step meets a term that is not. Only the words read it.
	finite rtl.Bit

	// start is the index at which the step began, and exhausted is high once the last product is taken.
	index, start rtl.Reg[rtl.Bus]
	exhausted    rtl.Reg[rtl.Bit]

	first, round *rtl.State
	// beginStep clears what the way to sum gathers in a step.
	beginStep func()
}

func (u unit) stateMachine(request design.Request) design.Response {
	s := &machine{Module: u.Module, unit: u, beginStep: func() {}}
	u.Scope("control", func() {
		s.FSM = u.FSM("state")
		s.index, s.start = u.Reg("index", u.indexBits()), u.Reg("start", u.indexBits())
		s.exhausted, s.seen = u.Flag("exhausted"), rtl.RegLike(u.Module, "seen", classes{})
	})
	leave := u.Enter("operands")
	held, accept := s.holdOperands(request)
	c := u.Reg("c", u.Accumulator.Width())
	leave()
	leave = u.Enter("selector")
	picked := pick(u.pairsOf(held.Dot), s.index.Q)
	picked = pair{s.index.Q, rtl.Named(u.Module, "a", picked.a), rtl.Named(u.Module, "b", picked.b)}
	leave()
	leave = u.Enter("outcome")
	raised := u.Reg("raised", design.FlagBits)
	s.Sequencer = design.NewSequencer(u.Module, s.FSM, u.Options, request)
	leave()

	s.context = u.contextOf(held.Settings, held.Dot)
	products, addend := u.prepare(s.context, []pair{picked}, c.Q)
	s.product, s.c = products[0], addend
	s.introduce()

	var total number
	s.DeclareStates(func() {
		total = map[format.Sum]func(unit) number{
			format.SumExact: s.exactStates, format.SumChain: s.chainStates, format.SumAligned: s.alignedStates,
		}[u.Sum](u)
	})

	s.In(s.round, func() {
		isLast := s.exhausted.Q.Or(rtl.ConstBit(u.steps() == 1))
		result, flags := u.conclude(s.context, total, u.screen(s.seen.Q, s.c.classes), raised.Q, isLast)
		s.SetOutcome(design.Outcome{Result: result, Flags: flags})
		if u.steps() > 1 {
			c.Set(result)
			raised.Set(flags)
			s.start.Set(s.index.Q)
			s.clear()
		}
		s.If(isLast, s.GotoDone).Else(s.To(s.first))
	})
	return s.Accept(func() {
		accept()
		c.Set(request.Dot.C)
		raised.Set(rtl.Zeros(design.FlagBits))
		s.index.Set(rtl.Zeros(u.indexBits()))
		s.start.Set(rtl.Zeros(u.indexBits()))
		s.clear()
		s.If(request.Valid, func() {
			s.Say("The operands go into registers, to be taken a pair at a time.")
			s.sayIncomingScales(request)
			s.Goto(s.first)
		})
	})
}

func (s *machine) clear() {
	s.seen.Set(classes{})
	s.beginStep()
}

// holdOperands adds registers for all of a request but c. It returns what they hold, and the transfers that load them.
func (s *machine) holdOperands(request design.Request) (held design.Request, load func()) {
	var loads []func()
	hold := func(name string, word rtl.Bus) rtl.Bus {
		register := s.Reg(name, word.Width())
		loads = append(loads, func() { register.Set(word) })
		return register.Q
	}
	x := request.Dot
	for i, p := range s.unit.pairsOf(x) {
		held.Dot.A, held.Dot.B = rtl.Cat(hold(fmt.Sprint("a", i), p.a), held.Dot.A), rtl.Cat(hold(fmt.Sprint("b", i), p.b), held.Dot.B)
	}
	held.Dot.ScaleA, held.Dot.ScaleB = hold("scale_a", x.ScaleA), hold("scale_b", x.ScaleB)
	held.Settings = request.Settings
	held.Mode, held.Random = hold("mode", request.Mode), hold("random", request.Random)
	return held, func() {
		for _, load := range loads {
			load()
		}
	}
}

// pick returns the elements at an index, through a tree of multiplexers.
func pick(pairs []pair, index rtl.Bus) pair {
	if len(pairs) == 1 {
		return pairs[0]
	}
	half, rest := 1<<(index.Width()-1), index.DropHigh(1)
	if len(pairs) <= half {
		return pick(pairs, rest)
	}
	high, low := pick(pairs[half:], rest), pick(pairs[:half], rest)
	return pair{a: rtl.Choose(index.Top(), high.a, low.a), b: rtl.Choose(index.Top(), high.b, low.b)}
}

// declare adds the states of a way to sum, in the order in which a step passes through them, and then round.
func (s *machine) declare(names ...string) []*rtl.State {
	var states []*rtl.State
	for _, name := range names {
		states = append(states, s.State(name))
	}
	s.first, s.round = states[0], s.State("round")
	return states
}

// holdTotal adds the register in which a total waits for round.
func (s *machine) holdTotal(shape number) rtl.Reg[number] {
	defer s.Enter("total")()
	return rtl.RegLike(s.Module, "total", shape)
}

// endsStep is high while the index is that of the last product of a step.
func (s *machine) endsStep() rtl.Bit {
	u := s.unit
	if u.perStep() == 1 {
		return rtl.High
	}
	return rtl.BusOf(u.steps(), func(i int) rtl.Bit { return s.index.Q.Is(u.stepEnd(i) - 1) }).Any()
}

// note adds to what the step has seen.
func (s *machine) note(more classes) { s.seen.Set(rtl.Merge(s.seen.Q, more)) }

// takeProduct moves on to the next product. After the last of a step, it does then.
func (s *machine) takeProduct(cut rtl.Bit, then func()) {
	s.note(rtl.Merge(s.product.classes, classes{Cut: cut}))
	s.exhausted.Set(s.index.Q.Is(s.unit.Terms - 1))
	s.index.Set(s.unit.Add().Increment(s.index.Q, rtl.High).Value)
	s.sayProductPasses()
	s.If(s.endsStep(), then)
}

// skimProduct is takeProduct for a first pass, after which the index goes back.
func (s *machine) skimProduct(then func()) {
	s.takeProduct(rtl.Low, func() {
		s.index.Set(s.start.Q)
		then()
	})
}
