package lab

import "github.com/fpusim/fpusim/datapath/format"

// kind names the class in the script that reads and writes a format.
type kind string

const (
	binaryKind   kind = "binary"
	extendedKind kind = "extended"
	decimalKind  kind = "decimal"
	wehnerKind   kind = "wehner"
	jonesKind    kind = "jones"
	scaleKind    kind = "scale"
	integerKind  kind = "integer"
	// bitsKind takes only raw bits, so it serves any format.
	bitsKind kind = "bits"
)

// numberFormat has the parameters of every kind. Each reads its own.
type numberFormat struct {
	Kind    kind    `json:"kind"`
	Name    string  `json:"name"`
	Width   int     `json:"width"`
	Fields  []field `json:"fields"`
	Symbols bool    `json:"symbols,omitempty"`

	MaxExponent  int64 `json:"maxExponent"`
	Infinities   bool  `json:"infinities"`
	NaNs         bool  `json:"nans"`
	NegativeZero bool  `json:"negativeZero"`

	ExponentBits int  `json:"exponentBits"`
	FractionBits int  `json:"fractionBits"`
	Bias         int  `json:"bias"`
	Precision    int  `json:"precision,omitempty"`
	Signed       bool `json:"signed,omitempty"`
	// Groups has the three digits that each declet stands for.
	Groups []int64 `json:"groups,omitempty"`
	// Names has the text of some words, by their bits.
	Names map[string]string `json:"names,omitempty"`
}

type field struct {
	Name  string `json:"name"`
	Low   int    `json:"low"`
	Width int    `json:"width"`
}

func numberFormatOf(f format.Format) numberFormat {
	r := f.Range()
	described := numberFormat{
		Name: f.Name(), Width: f.Width(), Fields: each(f.Fields(), func(f format.Field) field { return field(f) }),
		MaxExponent: r.MaxExponent, Infinities: r.Infinities, NaNs: r.NaNs, NegativeZero: r.NegativeZero,
	}
	described.addParameters(f)
	return described
}

func (n *numberFormat) addParameters(f format.Format) {
	switch f := f.(type) {
	case format.Enhanced:
		n.addParameters(f.Plain)
		n.Symbols = true
	case format.IEEE:
		n.Kind, n.ExponentBits, n.FractionBits, n.Bias = binaryKind, f.ExponentBits, f.FractionBits, f.Bias()
	case format.Extended:
		n.addParameters(f.Hidden())
		n.Kind = extendedKind
	case format.Decimal:
		n.Kind, n.ExponentBits, n.Bias, n.Precision = decimalKind, f.ExponentBits(), f.Bias(), f.Precision()
		const declets = 1 << 10
		for declet := range uint64(declets) {
			n.Groups = append(n.Groups, f.Value(format.Word{declet}).Coefficient.Int64())
		}
	case format.Wehner:
		n.Kind, n.ExponentBits, n.FractionBits = wehnerKind, f.ExponentBits, f.MantissaBits-1
	case format.Jones:
		n.Kind = jonesKind
	case format.Scale:
		n.Kind = scaleKind
	case format.Integer:
		n.Kind, n.Signed = integerKind, f.Signed
	case format.ClassMask:
		n.Kind, n.Names = bitsKind, map[string]string{}
		for bit := range f.Width() {
			word := format.Word{}.WithBit(bit, true)
			n.Names[word.Hex(f.Width())] = f.Text(word)
		}
	default:
		n.Kind = bitsKind
	}
}
