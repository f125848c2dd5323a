package ieee

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// defineAccepting defines the idle state, which loads a into X and b into Y.
func (s *machine) defineAccepting(request design.Request, x operands) design.Response {
	u := s.unit
	var verdict verdict
	var immediately datapath.Rounded
	s.WhileAccepting(func() {
		u.tellOperands(x)
		verdict, immediately = u.screen(x), u.immediate(x)
	})
	var immediate []format.Op
	for _, op := range inOrder(leavingOrder, u.Options) {
		if op.immediate != nil {
			immediate = append(immediate, op.codes...)
		}
	}

	return s.Accept(func() {
		s.accepted.Set(request.Settings)
		s.special.Set(verdict.Special)
		s.multiplied.Set(rtl.Low)
		s.subtracted.Set(rtl.Low)
		s.LoadX(number{Sign: verdict.Sign, Exponent: x.a.Exponent, Significand: x.a.Significand})
		s.If(verdict.Zero, func() { s.X.Significand.Set(rtl.Zeros(s.Accumulator)) })
		s.LoadY(numberOf(x.b))
		s.addend.Set(numberOf(x.c))
		for _, op := range inOrder(standard, u.Options) {
			if op.sequential.load != nil {
				op.sequential.load(s, x)
			}
		}
		s.dropOutputRegister()
		s.If(request.Valid.And(x.Is(immediate...)), func() { s.Finish(x.Deliver(immediately)) }).
			ElseIf(request.Valid, func() { s.begin(x, verdict) })
	})
}

// begin goes to an operation's first state: a common one that it joins, or else its start.
func (s *machine) begin(x operands, verdict verdict) {
	joining := map[*rtl.State][]rtl.Bit{}
	for _, op := range inOrder(leavingOrder, s.unit.Options) {
		if op.sequential.joins != nil {
			for state, when := range op.sequential.joins(s, x) {
				joining[state] = append(joining[state], when)
			}
		}
	}
	onlyRounds := rtl.Any(joining[s.justify]...)
	hasSubnormal := rtl.Label("has_subnormal", x.a.Subnormal.Or(x.b.Subnormal.AndNot(x.Is(codesOf(s.withX)...))))
	normalizes := s.unit.Has(codesOf(s.withBoth)...) || s.unit.Has(codesOf(s.withX)...)

	branch := s.If(verdict.Settled(), s.To(s.round))
	for _, state := range []*rtl.State{s.align, s.denormalize, s.addition.Complement} {
		branch = branch.ElseIf(rtl.Any(joining[state]...), s.To(state))
	}
	branch = branch.ElseIf(onlyRounds, s.To(s.justify)).
		ElseIf(hasSubnormal.And(rtl.ConstBit(normalizes)), s.To(s.normalization.First))
	choose(branch, x.Decoded, s.withX).Else(func() { s.beginWithBoth(x.Decoded) })

	s.While(verdict.Settled().Not(), func() {
		s.Say("The accumulator, X, takes the {}{}.{}", words.Or(s.unit.reads(x, 2), "first, and the operand register, Y, the second", "operand"),
			rtl.Words("; the third waits in a register of its own").If(s.unit.reads(x, 3)),
			rtl.Words(" X's sign is that of the {} from now on.", words.Or(x.Is(format.Div), "quotient", "product")).If(x.Is(append([]format.Op{format.Mul, format.Div}, fusedOps...)...)))
	})
	s.While(verdict.Zero.AndNot(verdict.NaN), func() { s.Say("The result can only be zero, so there is nothing to compute.") })
}

// start is how some operations begin, once their operands are normalized.
type start struct {
	run   func()
	codes []format.Op
}

func (s *machine) startWithBoth(run func(), codes ...format.Op) {
	s.withBoth = append(s.withBoth, start{run, codes})
}

func (s *machine) startWithX(run func(), codes ...format.Op) {
	s.withX = append(s.withX, start{run, codes})
}

func codesOf(starts []start) (codes []format.Op) {
	for _, start := range starts {
		codes = append(codes, start.codes...)
	}
	return codes
}

// choose adds an arm to a branch for each start.
func choose(branch rtl.Branch, op design.Decoded, starts []start) rtl.Branch {
	for _, start := range starts {
		branch = branch.ElseIf(op.Is(start.codes...), start.run)
	}
	return branch
}

func (s *machine) beginWithBoth(op design.Decoded) { choose(s.If(rtl.Low, func() {}), op, s.withBoth) }

// defineNormalizing says where operands go once they are normalized.
func (s *machine) defineNormalizing() {
	neverBoth := s.unit.Has(codesOf(s.withX)...) && !s.unit.Has(codesOf(s.withBoth)...)
	onlyX := s.Is(codesOf(s.withX)...).Or(rtl.ConstBit(neverBoth))
	s.normalization.Define(func() {
		s.If(s.multiplied.Q, s.To(s.align)).Else(func() { s.beginWithBoth(s.Decoded) })
	}, onlyX, func() {
		// It is one of these, so the first needs no test.
		choose(s.If(rtl.Low, func() {}), s.Decoded, s.withX[1:]).Else(s.withX[0].run)
	})
}
