package measure

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/reports/internal/matmul"
	"github.com/fpusim/fpusim/reports/internal/quantize"
	"github.com/fpusim/fpusim/verify"
)

// Operands is a distribution to draw operands from. The zero value is typical.
type Operands struct {
	kind      operandKind
	low, high float64
	matrices  *matrices
}

type operandKind uint8

const (
	typical operandKind = iota
	randomBits
	corners
	between
	normal
	fromFiles
)

// typicalSpan is the number of binades on either side of one that typical operands cover.
const typicalSpan = 8

// ParseOperands reads typical, bits, corners, a range such as 1..2, normal with its items, or the names of files, which it reads.
func ParseOperands(text string) (Operands, error) {
	if o, known, err := parseDistribution(text); known {
		return o, err
	}
	if namesFiles(text) {
		return readArrays(text)
	}
	return Operands{}, fmt.Errorf("unknown operands %w, or a rising range such as 1..2, or arrays such as a.npy,b.csv",
		&format.ChoiceError{Name: text, Choices: []string{"typical", "bits", "corners", "normal"}})
}

func parseDistribution(text string) (o Operands, known bool, err error) {
	if kind, ok := map[string]operandKind{"typical": typical, "bits": randomBits, "corners": corners}[strings.ToLower(text)]; ok {
		return Operands{kind: kind}, true, nil
	}
	if name, items, _ := strings.Cut(text, ":"); strings.EqualFold(name, "normal") {
		n, err := matmul.ParseNormal(items)
		if err != nil {
			return o, true, fmt.Errorf("operands %q: %w", text, err)
		}
		return Operands{kind: normal, matrices: &matrices{normal: n}}, true, nil
	}
	lowText, highText, _ := strings.Cut(text, "..")
	low, lowErr := strconv.ParseFloat(strings.TrimSpace(lowText), 64)
	high, highErr := strconv.ParseFloat(strings.TrimSpace(highText), 64)
	span := high - low
	return Operands{kind: between, low: low, high: high}, lowErr == nil && highErr == nil && span > 0 && !math.IsInf(span, 0), nil
}

// String describes the distribution.
func (o Operands) String() string {
	switch o.kind {
	case randomBits:
		return "random bits"
	case corners:
		return "the verifier's corner cases, in every rounding mode"
	case between:
		return fmt.Sprintf("uniform from %g to %g", o.low, o.high)
	case normal:
		return o.matrices.normal.String()
	case fromFiles:
		return "the values of " + strings.Join(o.matrices.files, " and ")
	default:
		return fmt.Sprintf("either sign, magnitudes log-uniform from 2^-%d to 2^%d", typicalSpan, typicalSpan)
	}
}

// ChooseRounding reports whether the cases come with rounding modes of their own.
func (o Operands) ChooseRounding() bool { return o.kind == corners }

// draw returns the cases of an operation. Numbers pass through decimal text, so
// every format gets the same ones, each to its own precision.
func (w Workload) draw(d *device.Device, s format.Signature) (cases []format.Case, err error) {
	known := quantizers{}
	next := func(index uint64) (format.Case, error) { return w.drawCase(s, index, known) }
	if w.Operands.kind == corners {
		reference, err := verify.NewReference(d)
		if err != nil {
			return nil, err
		}
		next = func(index uint64) (format.Case, error) { return reference.Generate(s.Op, w.Seed, index) }
	}
	cases = make([]format.Case, w.Samples)
	for i := range cases {
		if cases[i], err = next(uint64(i)); err != nil {
			return nil, fmt.Errorf("cannot draw operands (%v) for %v on %s: %w", w.Operands, s.Op, d, err)
		}
	}
	return cases, nil
}

func (w Workload) drawCase(s format.Signature, index uint64, known quantizers) (c format.Case, err error) {
	if s.Op == format.FromBytes {
		w.Operands = Operands{kind: randomBits} // bytes are no number to draw
	}
	operands := make([]format.Word, len(s.Operands))
	for i, f := range s.Operands {
		// Each operand has dice of its own: four to an index, and each further four under a seed far from this one.
		dice := rand.New(rand.NewPCG(w.Seed+uint64(i/4)<<48, index<<2|uint64(i%4)))
		if w.Operands.kind == fromFiles {
			operands[i], err = w.fileWord(s, i, int(index), known)
		} else {
			operands[i], err = w.Operands.word(f, takesNegatives(s, f), dice)
		}
		if err != nil {
			return c, err
		}
	}
	c = format.Case{Op: s.Op, Mode: w.Rounding}
	if c.Mode == format.Stochastic {
		c.Random = rand.New(rand.NewPCG(^w.Seed, index)).Uint32()
	}
	c.SetOperands(operands...)
	return c, nil
}

// fileWord returns an operand of a case from the user's arrays.
func (w Workload) fileWord(s format.Signature, operand, index int, known quantizers) (format.Word, error) {
	f := s.Operands[operand]
	x, err := w.Operands.matrices.value(f, operand, index, w.Samples)
	if !takesNegatives(s, f) {
		x = math.Abs(x)
	}
	switch _, whole := f.(format.Integer); {
	case err != nil:
		return format.Word{}, err
	case whole:
		return wrapped(max(-math.MaxFloat64, min(x, math.MaxFloat64)), f.Width()), nil
	}
	return known.word(f, x), nil
}

// takesNegatives is false where a negative operand would only measure the invalid exception.
func takesNegatives(s format.Signature, operand format.Format) bool {
	for _, f := range []format.Format{operand, s.Result} {
		if integer, ok := f.(format.Integer); ok && !integer.Signed && integer != format.Truth {
			return false
		}
	}
	return s.Op != format.Sqrt
}

func (o Operands) word(f format.Format, signed bool, dice *rand.Rand) (format.Word, error) {
	if o.kind == randomBits {
		var word format.Word
		for bit := range f.Width() {
			word = word.WithBit(bit, dice.IntN(2) == 1)
		}
		return word, nil
	}
	if _, isScale := f.(format.Scale); isScale {
		return format.Word{quantize.ScaleBias}, nil // 1, so that the elements are the values
	}
	x := o.low + dice.Float64()*(o.high-o.low)
	if o.kind == normal {
		if x = o.matrices.normal.Value(dice); !signed {
			x = math.Abs(x)
		}
	}
	if o.kind == typical {
		x = math.Exp2(typicalSpan * (2*dice.Float64() - 1))
		if dice.IntN(2) == 1 && signed {
			x = -x
		}
	}
	if _, whole := f.(format.Integer); whole {
		if o.kind == typical {
			x *= 1 << typicalSpan
		}
		return wrapped(x, f.Width()), nil
	}
	// A float64 has too few digits to fill a wide format; random ones follow its own.
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', 14, 64), "e")
	for len(digits) < f.Width()/3+4 {
		digits += fmt.Sprintf("%09d", dice.IntN(1e9))
	}
	word, err := f.Parse(digits+"e"+exponent, format.NearestEven)
	if err == nil && f.Value(word).Class == format.QuietNaN && !f.Range().Infinities {
		return f.Parse(digits+"e"+exponent, format.TowardZero) // the largest number: a NaN would leave nothing to measure
	}
	return word, err
}

// wrapped returns the low bits of the whole part of x in two's complement.
func wrapped(x float64, width int) format.Word {
	n, _ := big.NewFloat(x).Int(nil)
	return format.WordOf(n.Mod(n, new(big.Int).Lsh(big.NewInt(1), uint(width))))
}
