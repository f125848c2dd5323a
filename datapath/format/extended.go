package format

// Extended is the 80-bit format of the x87, which stores its significand's unit bit.
type Extended struct{}

// unitBit is where that bit stands.
const unitBit = 63

// Hidden returns the IEEE format with the same values: it hides the unit bit.
func (Extended) Hidden() IEEE { return IEEE{ExponentBits: 15, FractionBits: unitBit} }

// Name implements [Format].
func (Extended) Name() string { return "extended80" }

// Width implements [Format].
func (f Extended) Width() int { return f.Hidden().Width() + 1 }

// Fields implements [Format].
func (f Extended) Fields() []Field {
	return []Field{
		{Name: "sign", Low: f.Width() - 1, Width: 1},
		{Name: "exponent", Low: unitBit + 1, Width: f.Hidden().ExponentBits},
		{Name: "significand", Low: 0, Width: unitBit + 1},
	}
}

func (Extended) sealed() {}

// Value implements [Format]. A unit bit that disagrees with the exponent counts as it stands.
func (f Extended) Value(word Word) Value {
	value := f.Hidden().Value(Word{word[0], word[1] >> 1}.WithBit(unitBit, word.Bit(unitBit+1)))
	if value.Class == Finite {
		value.Coefficient.SetUint64(word[0])
	}
	return value
}

// Text implements [Format].
func (f Extended) Text(word Word) string {
	return shortestText(f, word, func(v Value) Word { return f.stored(f.Hidden().encode(v, NearestEven)) })
}

// Parse implements [Format].
func (f Extended) Parse(text string, mode Rounding) (Word, error) {
	if word, isBits, err := parseBits(f, text); isBits {
		return word, err
	}
	word, err := f.Hidden().Parse(text, mode)
	return f.stored(word), err
}

func (f Extended) stored(hidden Word) Word {
	signAndExponent := hidden.field(unitBit, 1+f.Hidden().ExponentBits)
	return Word{hidden[0], uint64(signAndExponent)}.WithBit(unitBit, hidden.field(unitBit, f.Hidden().ExponentBits) != 0)
}
