package wehner

import (
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

func (s *unit) tellMask() {
	defer s.Aside()()
	s.Say("A mask keeps only the bits that are worth {}: X is {}.", words.Or(s.Is(format.FInt), "1 or more", "less than 1"), s.NewX())
}

func (s *unit) tellCombined(greater rtl.Bus, carried rtl.Bit) {
	defer s.Aside()()
	s.Say("Y gains 2 in its last place too, and is {}. The {} of that and X is taken bit by bit, and of their signs. The last {} bits are cleared{}: X is {}.",
		s.Accumulated(greater), rtl.Either(s.Is(format.FAnd), rtl.Words("AND"), words.Or(s.Is(format.FOr), "OR", "exclusive OR")),
		words.Or(carried, "3", "2"), rtl.Words(", one more than usual because a sum carried").If(carried), s.NewX())
}

func (s *unit) tellRescale() {
	defer s.Aside()()
	s.Say("{}: X is {}.", words.Or(s.Is(format.Tenth),
		"A tenth is 1/16 × (1 + 2^-1) × (1 + 2^-4) × (1 + 2^-8) and so on. For the 1/16, the exponent falls by 4",
		"Ten is 8 × (1 + 2^-2). For the 8, the exponent rises by 3"), s.NewX())
}

func (s *unit) tellCopy(lower rtl.Bus) {
	s.Say("To multiply by 1 + 2^{}, Y takes a copy of X, and X's exponent falls to {}. The two are then added.", rtl.Signed(lower, 0), s.Power(s.X.Exponent.Next()))
}

func (s *unit) tellTrailing(product rtl.Bus) {
	defer s.Aside()()
	s.Say("As an integer the product is {}. A trailing multiply keeps its low {} bits: {}.", rtl.Count(product), words.Int(s.Precision), rtl.Count(product.Low(s.Precision)))
	s.While(product.DropLow(s.Precision).Any(), func() {
		words.Conclude(s.Module, "Overflow rises, because the product's top half, {}, is not zero.", rtl.Count(product.DropLow(s.Precision)))
	})
}

func (s *unit) tellSteps(places rtl.Bus) {
	defer s.Aside()()
	s.Say("The dividend is {} longer than the divisor, so step {} will reach the quotient's units. X takes Y's exponent, and will end with 1 less, since even the last step doubles the remainder.",
		words.Places(places), rtl.Count(datapath.Adder(datapath.Ripple).Offset(places, 1)))
}

func (s *unit) tellZeroDivisor() {
	defer s.Aside()()
	s.Say("This is a special case: the divisor is zero, so {}, as the loops would leave it.", words.Or(s.Offered.Is(format.IDiv), "the quotient is all ones", "the remainder is the dividend"))
	words.Conclude(s.Module, "Divide-by-zero rises, because the divisor is zero.")
}
