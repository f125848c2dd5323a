package wehner

import (
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// reorderBytes converts to or from the form in memory, where the mantissa and
// then the exponent each run from the low byte up. Both ways are one wiring.
func (s *unit) reorderBytes() {
	f := s.Format.(format.Wehner)
	if f.MantissaBits%8 != 0 || f.ExponentBits%8 != 0 {
		return
	}
	word := s.Offered.Words[0].Low(f.Width())
	s.If(s.Offered.Is(byteForms...), func() {
		reordered := rtl.Cat(reverseBytes(word.DropLow(f.ExponentBits)), reverseBytes(word.Low(f.ExponentBits)))
		s.Finish(reordered, datapath.Flags{})
		s.Say("In memory the mantissa and the exponent each run from the low byte up, so wires reverse the bytes of each: {} becomes {}.", words.Hex(word), words.Hex(reordered))
	})
}

func reverseBytes(bus rtl.Bus) rtl.Bus {
	return rtl.BusOf(bus.Width(), func(i int) rtl.Bit { return bus.Bit(bus.Width() - 8 - i/8*8 + i%8) })
}
