package calculator

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// compareOperands orders two normalized numbers. A word that has overflowed is in no order.
func (s *Machine) compareOperands() {
	x, y := s.Kept().DropHigh(1), s.Y.Significand.Q
	magnitudes, sameExponent := datapath.Compare(x, y), s.Gap.IsZero()
	bothNonzero := x.Top().And(y.Top())
	byExponent := bothNonzero.AndNot(sameExponent)
	smaller := rtl.Choose(byExponent, s.Gap.Top().Not(), magnitudes.Less)
	unlike := s.X.Sign.Q.Xor(s.Y.Sign.Q)
	equal := magnitudes.Equal.And(sameExponent).AndNot(unlike)
	less := rtl.Choose(unlike, s.X.Sign.Q, smaller.Xor(s.X.Sign.Q).AndNot(equal))

	unordered := s.special.Q.Infinite
	holds := s.Is(format.Lt, format.Le).And(less).Or(s.Is(format.Eq, format.Le).And(equal))
	s.tellComparison(unordered, unlike, byExponent, equal, less, holds)
	s.Finish(holds.AndNot(unordered), datapath.Flags{Invalid: unordered.AndNot(s.Is(format.Eq))})
}
