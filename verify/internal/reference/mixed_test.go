package reference_test

import (
	"math/big"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/reference"
)

var (
	f16, bf16, f32, f64, f128 = format.Binary16, format.BFloat16, format.Binary32, format.Binary64, format.Binary128

	e4m3    = format.IEEE{ExponentBits: 4, FractionBits: 3}
	i8, ui3 = format.Integer{Bits: 8, Signed: true}, format.Integer{Bits: 3}
)

func signature(op format.Op, result format.Format, operands ...format.Format) format.Signature {
	return format.Signature{Op: op, Operands: operands, Result: result}
}

func mixedSignatures() (all []format.Signature) {
	for _, f := range [][4]format.Format{{f16, f16, f32, f32}, {f32, f32, f32, f16}, {e4m3, bf16, f16, f64}, {f128, f32, e4m3, bf16}} {
		all = append(all, signature(format.FMA, f[3], f[:3]...), signature(format.Sqrt, f[3], f[0]), signature(format.Round, f[3], f[0]),
			signature(format.Lt, format.Truth, f[1:3]...), signature(format.CopySign, f[1], f[1:3]...))
		for _, op := range []format.Op{format.Add, format.Sub, format.Mul, format.Div, format.Rem, format.Min} {
			all = append(all, signature(op, f[3], f[1:3]...))
		}
	}
	kinds := []format.Format{e4m3, f32, f128, i8, ui3, format.Integer{Bits: 1}, format.Integer{Bits: 64}, format.Integer{Bits: 256, Signed: true}}
	for _, from := range kinds {
		for _, to := range kinds {
			all = append(all, signature(format.ToF16, to, from))
		}
	}
	return all
}

var bigModes = map[format.Rounding]big.RoundingMode{
	format.NearestEven: big.ToNearestEven, format.NearestAway: big.ToNearestAway,
	format.TowardZero: big.ToZero, format.Down: big.ToNegativeInf, format.Up: big.ToPositiveInf,
}

// ample holds a sum exactly, even across binary128's range.
func ample() *big.Float { return new(big.Float).SetPrec(1 << 16) }

func twoTo(power int) *big.Float { return new(big.Float).SetMantExp(big.NewFloat(1), power) }

// bigOf returns nil for what is not finite.
func bigOf(f format.Format, word format.Word) *big.Float {
	v := f.Value(word)
	if v.Class != format.Finite {
		return nil
	}
	x := new(big.Float).SetInt(v.Coefficient)
	if x.SetMantExp(x, int(v.Exponent)); v.Negative {
		x.Neg(x)
	}
	return x
}

// roundedAt rounds to a multiple of 2^place. An offset keeps a number with no bit that high from having no precision.
func roundedAt(x *big.Float, place int, mode big.RoundingMode) *big.Float {
	offset := twoTo(max(x.MantExp(nil), place) + 1)
	if x.Signbit() {
		offset.Neg(offset)
	}
	y := ample().Add(x, offset)
	y.SetMode(mode).SetPrec(uint(y.MantExp(nil) - place))
	return ample().Sub(y, offset)
}

// unrounded returns nil where the result is not a finite number.
func unrounded(s format.Signature, x []*big.Float, mode big.RoundingMode) *big.Float {
	const enough = 1000 // bits of a quotient or a root, to settle any rounding here
	switch {
	case (s.Op == format.Div || s.Op == format.Rem) && x[1].Sign() == 0, s.Op == format.Sqrt && x[0].Sign() < 0:
		return nil
	case s.Op == format.Round:
		return roundedAt(x[0], max(0, x[0].MantExp(nil)-s.Result.(format.IEEE).Precision()), mode)
	}
	return map[format.Op]func() *big.Float{
		format.Add:   func() *big.Float { return ample().Add(x[0], x[1]) },
		format.Sub:   func() *big.Float { return ample().Sub(x[0], x[1]) },
		format.Mul:   func() *big.Float { return ample().Mul(x[0], x[1]) },
		format.FMA:   func() *big.Float { return ample().Add(ample().Mul(x[0], x[1]), x[2]) },
		format.Div:   func() *big.Float { return ample().SetPrec(enough).Quo(x[0], x[1]) },
		format.Sqrt:  func() *big.Float { return ample().SetPrec(enough).Sqrt(x[0]) },
		format.ToF16: func() *big.Float { return x[0] },
		format.Min:   func() *big.Float { return x[max(x[0].Cmp(x[1]), 0)] },
		format.Lt:    func() *big.Float { return big.NewFloat(float64(max(x[1].Cmp(x[0]), 0))) },
		format.CopySign: func() *big.Float {
			if x[0].Signbit() != x[1].Signbit() {
				return ample().Neg(x[0])
			}
			return x[0]
		},
		format.Rem: func() *big.Float {
			whole := roundedAt(ample().SetPrec(enough).Quo(x[0], x[1]), 0, big.ToNearestEven)
			return ample().Sub(x[0], whole.Mul(whole, x[1]))
		},
	}[s.Op]()
}

// delivered returns no value for a result out of range. Tininess is judged before rounding.
func delivered(f format.Format, x *big.Float, mode big.RoundingMode) (rounded *big.Float, flags format.Flags) {
	switch f := f.(type) {
	case format.Integer:
		least, limit := new(big.Float), twoTo(f.Bits)
		if f.Signed {
			limit = twoTo(f.Bits - 1)
			least.Neg(limit)
		}
		if rounded = roundedAt(x, 0, mode); rounded.Cmp(least) < 0 || rounded.Cmp(limit) >= 0 {
			return nil, format.Invalid
		}
	case format.IEEE:
		exponent := x.MantExp(nil) - 1
		if rounded = roundedAt(x, max(exponent, f.MinExponent())-f.FractionBits, mode); rounded.MantExp(nil)-1 > f.Bias() {
			return nil, format.Overflow | format.Inexact
		}
		if exponent < f.MinExponent() {
			flags = format.Underflow
		}
	}
	if rounded.Cmp(x) == 0 {
		return rounded, 0
	}
	return rounded, flags | format.Inexact
}

func TestMixedFormatsAgreeWithMathBig(t *testing.T) {
	t.Parallel()
	const cases = 300
	for _, s := range mixedSignatures() {
		m := modelOf(t, s, format.BeforeRounding)
		g, compared := m.Generator(1, format.Roundings(), 0), 0
		for i := range uint64(cases) {
			c, x := g.Case(i), []*big.Float(nil)
			for n, f := range s.Operands {
				if c.Operand(n).Int().BitLen() > f.Width() {
					t.Fatalf("%v: operand %d of %v does not fit", s, n, s.Hex(c))
				}
				if operand := bigOf(f, c.Operand(n)); operand != nil {
					x = append(x, operand)
				}
			}
			mode, known := bigModes[c.Mode]
			if !known || len(x) < len(s.Operands) {
				continue
			}
			exact := unrounded(s, x, mode)
			if exact == nil {
				continue
			}
			want, flags := delivered(s.Result, exact, mode)
			if s.Op == format.Round && exact.Cmp(x[0]) != 0 {
				flags |= format.Inexact
			}
			got := m.Expect(c)
			if result := bigOf(s.Result, got.Result); got.Flags != flags || want != nil && (result == nil || result.Cmp(want) != 0) {
				t.Fatalf("%v: %v %v gives %v %v, want %.40g %v", s, c.Mode, s.Hex(c), s.Result.Text(got.Result), got.Flags, want, flags)
			}
			compared++
		}
		if compared < cases/3 {
			t.Errorf("%v: only %d of %d cases are finite", s, compared, cases)
		}
	}
}

func TestMixedGeneratorReachesCancellationAndTheEndsOfTheRange(t *testing.T) {
	t.Parallel()
	const cases = 4000
	m := modelOf(t, signature(format.FMA, f16, f16, f16, f32), format.AfterRounding)
	g, seen, cancelled := m.Generator(1, format.Roundings(), 0), map[format.Flags]int{}, 0
	for i := range uint64(cases) {
		c := g.Case(i)
		got := m.Expect(c)
		seen[got.Flags]++
		if sum, addend := bigOf(f16, got.Result), bigOf(f32, c.Operands[2]); got.Flags == 0 && sum != nil && sum.Sign() == 0 && addend.Sign() != 0 {
			cancelled++
		}
	}
	if min(seen[format.Overflow|format.Inexact], seen[format.Underflow|format.Inexact], seen[format.Invalid], cancelled) < cases/400 {
		t.Errorf("%d sums cancel, and the flags are %v", cancelled, seen)
	}
}

func TestSignaturesWithNoReferenceAreRefused(t *testing.T) {
	t.Parallel()
	for want, s := range map[string]format.Signature{
		"add(i8, binary32) giving binary32":      signature(format.Add, f32, i8, f32),
		"add(binary32) giving binary32":          signature(format.Add, f32, f32),
		"add(jones64, binary32) giving jones64":  signature(format.Add, format.Jones{}, format.Jones{}, f32),
		"lt(binary32, binary32) giving binary32": signature(format.Lt, f32, f32, f32),
		"neg(binary16) giving binary32":          signature(format.Neg, f32, f16),
		"tenth(binary32) giving binary32":        format.Tenth.Signature(f32),
		"sqrt(jones64) giving jones64":           format.Sqrt.Signature(format.Jones{}),
	} {
		if _, err := reference.New(s, reference.Rules{}); err == nil || err.Error() != "there is no reference for "+want {
			t.Errorf("%s: the error is %v", want, err)
		}
	}
}
