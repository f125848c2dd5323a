package generate

import "github.com/fpusim/fpusim/datapath/format"

// Enhanced mixes OV and UN into the operands that plain draws, and the numbers at which the rule's answers change.
func Enhanced(own format.Enhanced, op format.Op, plain func(*Dice) [3]format.Word) func(*Dice) [3]format.Word {
	f, ok := op.Operand(own).(format.Enhanced)
	if !ok {
		return plain
	}
	var turningPoints []format.Word
	for _, text := range []string{"1e-999999999", "0.99999999999999999999999999999999999999999", "1.00000000000000000000000000000000000000001", "1e999999999"} {
		for _, mode := range []format.Rounding{format.Down, format.Up} {
			word, _ := f.Parse(text, mode) // every format reads these
			turningPoints = append(turningPoints, word)
		}
	}
	return func(d *Dice) [3]format.Word {
		x := plain(d)
		for i := range op.Arity() {
			switch d.Below(8) {
			case 0:
				x[i] = f.Word(format.OV, d.OneIn(2))
			case 1:
				x[i] = f.Word(format.UN, d.OneIn(2))
			case 2:
				x[i] = turningPoints[d.Below(len(turningPoints))].WithBit(f.Width()-1, d.OneIn(2))
			}
		}
		return x
	}
}
