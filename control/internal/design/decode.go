package design

import (
	"github.com/fpusim/fpusim/control/internal/words"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

// Decoded has a bit for each operation of a unit. Exactly one of them is high.
type Decoded map[format.Op]rtl.Bit

// Is is high for any of the operations. For one that the unit lacks it is
// constant low, so elaboration removes whatever only that operation needs.
func (d Decoded) Is(ops ...format.Op) rtl.Bit {
	return rtl.BusOf(len(ops), func(i int) rtl.Bit { return d[ops[i]] }).Any()
}

// Telling tells the sentences in body only for the operations.
func (d Decoded) Telling(m *rtl.Module, ops []format.Op, body func()) {
	words.Only(m, func() rtl.Bit { return d.Is(ops...) }, body)
}

// Decode looks only at the bits that tell the given operations apart. Any
// other code therefore acts as one of them, and cannot wedge the unit.
func Decode(code rtl.Bus, ops []format.Op) Decoded {
	decoded := Decoded{}
	var split func(ops []format.Op, bit int, tests []rtl.Bit)
	split = func(ops []format.Op, bit int, tests []rtl.Bit) {
		if len(ops) == 1 {
			decoded[ops[0]] = rtl.Label("is_"+ops[0].String(), rtl.All(tests...))
			return
		}
		var halves [2][]format.Op
		for _, op := range ops {
			halves[op>>bit&1] = append(halves[op>>bit&1], op)
		}
		if len(halves[0]) == 0 || len(halves[1]) == 0 {
			split(ops, bit-1, tests)
			return
		}
		split(halves[0], bit-1, append(tests, code.Bit(bit).Not()))
		split(halves[1], bit-1, append(tests, code.Bit(bit)))
	}
	split(ops, OpBits-1, nil)
	return decoded
}
