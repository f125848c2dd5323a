package jones

import (
	"github.com/fpusim/fpusim/control/internal/calculator"
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// tellOwnOperations says, as they are accepted, those that end at once or that choose their own mode.
func tellOwnOperations(s *calculator.Machine) {
	defer s.Aside()()
	x := s.Offered
	s.While(x.Is(format.Copy), func() {
		s.Say("A copy is the same two words, {}, normalized or not.", words.Hex(x.Words[0].Low(2*wordBits)))
	})
	s.While(x.Is(format.Test), func() {
		s.Say("The mantissa is {}.", rtl.Either(x.A.Zero, rtl.Words("zero, so the answer is 0"), words.Or(x.A.Sign, "negative, so the answer is -1", "positive, so the answer is 1")))
	})
	s.While(x.Is(format.IntFloor, format.IntTrunc, format.IntRound, format.Pack), func() {
		words.Conclude(s.Module, "This conversion sets its own rounding mode, whichever was asked for.")
	})
}

func tellNegativeTie(s *calculator.Machine) {
	words.Conclude(s.Module, "Exactly a half is dropped from a negative number. Adding a half and taking the floor sends that toward zero, so it counts as a little less than a half.")
}

func tellPackedEnds(s *calculator.Machine, truncated datapath.Rounded, packed rtl.Bus) {
	defer s.Aside()()
	s.While(packed.Equal(truncated.Bits).Not(), func() {
		rule := words.Or(truncated.Flags.Overflow, "gives infinity for an overflow all the same", "gives a zero no sign")
		s.Say("But Jones's routine {}, so the word becomes {}.", rule, words.Hex(packed))
		words.Conclude(s.Module, "In the end the result is {}, because Jones's routine {}.", words.Hex(packed), rule)
	})
}
