package format

import "strings"

// Symbol is one of Popova's exception symbols. Its value is its code in a quiet NaN's payload.
type Symbol uint8

// The symbols. L is the largest finite number, and m the smallest above zero.
const (
	NoSymbol Symbol = 0
	UN       Symbol = 1 // a magnitude between 0 and m
	OV       Symbol = 3 // a finite magnitude above L
	Indet    Symbol = 7 // nothing is known
)

var symbolNames = map[Symbol]string{UN: "UN", OV: "OV", Indet: "INDET"}

// String returns the symbol's name in capitals.
func (s Symbol) String() string { return symbolNames[s] }

// Enhanced is a format whose quiet NaNs are read as symbols.
type Enhanced struct{ Plain Carrier }

// Carrier is a format whose quiet NaNs have room for a [Symbol].
type Carrier interface {
	Format
	symbolWord(s Symbol, negative bool) Word
	// payloadCode returns that part of a quiet NaN in which a symbol stands.
	payloadCode(word Word) Symbol
}

// SymbolFractionBits are the fewest that hold a quiet bit and a symbol's code.
const SymbolFractionBits = 4

func (f IEEE) symbolWord(s Symbol, negative bool) Word {
	word := f.encode(Value{Class: QuietNaN, Negative: negative}, NearestEven)
	word[0] |= uint64(s)
	return word
}

func (IEEE) payloadCode(word Word) Symbol { return Symbol(word.field(0, SymbolFractionBits-1)) }

// withSymbolsOf makes the other side of a conversion enhanced if the unit's own format is.
func withSymbolsOf(other Carrier) func(own Format) Format {
	return func(own Format) Format {
		if _, ok := own.(Enhanced); ok {
			return Enhanced{other}
		}
		return other
	}
}

// Name implements [Format].
func (f Enhanced) Name() string { return f.Plain.Name() }

// Width implements [Format].
func (f Enhanced) Width() int { return f.Plain.Width() }

// Fields implements [Format].
func (f Enhanced) Fields() []Field { return f.Plain.Fields() }

func (Enhanced) sealed() {}

// Word returns a symbol's bits. INDET has no sign.
func (f Enhanced) Word(s Symbol, negative bool) Word {
	return f.Plain.symbolWord(s, negative && s != Indet)
}

// Value implements [Format]. Every quiet NaN that is not OV or UN is INDET.
func (f Enhanced) Value(word Word) Value {
	v := f.Plain.Value(word)
	if v.Class == QuietNaN {
		if v.Symbol = f.Plain.payloadCode(word); v.Symbol != OV && v.Symbol != UN {
			v.Symbol = Indet
		}
	}
	return v
}

// Text implements [Format].
func (f Enhanced) Text(word Word) string {
	switch v := f.Value(word); {
	case v.Symbol == NoSymbol:
		return f.Plain.Text(word)
	case v.Negative && v.Symbol != Indet:
		return "-" + v.Symbol.String()
	default:
		return v.Symbol.String()
	}
}

// Parse implements [Format]. To nearest, a number that overflows is OV, and one
// that rounds to zero is UN. Directed modes keep IEEE's results, which are bounds.
func (f Enhanced) Parse(text string, mode Rounding) (Word, error) {
	unsigned, negative := cutSign(tidy(text))
	for symbol, name := range symbolNames {
		if strings.EqualFold(unsigned, name) {
			return f.Word(symbol, negative), nil
		}
	}
	word, err := f.Plain.Parse(text, mode)
	written, noNumber := parseNumber(text)
	if err != nil || noNumber != nil || written.Class != Finite || mode != NearestEven && mode != NearestAway {
		return word, err
	}
	switch read := f.Plain.Value(word); {
	case read.Class == Infinite:
		return f.Word(OV, negative), nil
	case read.Coefficient.Sign() == 0 && written.Coefficient.Sign() != 0:
		return f.Word(UN, negative), nil
	}
	return word, nil
}
