package spec_test

import (
	"slices"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/verify/internal/reference"
	"github.com/fpusim/fpusim/verify/internal/spec"
)

func ieee(exponentBits, fractionBits int) format.Format {
	return format.IEEE{ExponentBits: exponentBits, FractionBits: fractionBits}
}

var (
	f16, bf16, f32, f64, f128 = format.Binary16, format.BFloat16, format.Binary32, format.Binary64, format.Binary128

	e2m1, e2m2, e2m3, e3m1, e3m2, e4m1 = ieee(2, 1), ieee(2, 2), ieee(2, 3), ieee(3, 1), ieee(3, 2), ieee(4, 1)
	e2m5, e4m3, e5m2                   = ieee(2, 5), ieee(4, 3), ieee(5, 2)
)

// signaturesOn lists the operations of a unit that have a circuit.
func signaturesOn(f format.Format) (all []format.Signature) {
	for _, op := range format.Ops() {
		if s := op.Signature(f); spec.Has(s) {
			all = append(all, s)
		}
	}
	return all
}

// mixed lists every operation that can take operands of formats a, b and c, and give a result of the fourth.
func mixed(formats [4]format.Format) (all []format.Signature) {
	for _, s := range signaturesOn(formats[3]) {
		own := s.Operands[0] == formats[3]
		if s.Operands = formats[:len(s.Operands)]; own && spec.Has(s) {
			all = append(all, s)
		}
	}
	return all
}

func operandBits(s format.Signature) (bits int) {
	for _, f := range s.Operands {
		bits += f.Width()
	}
	return bits
}

// arithmetic keeps the operations whose circuits differ most from format to format.
func arithmetic(all []format.Signature) []format.Signature {
	kept := []format.Op{format.Add, format.Sub, format.Mul, format.Div, format.Sqrt, format.FMA, format.Round}
	return slices.DeleteFunc(all, func(s format.Signature) bool { return !slices.Contains(kept, s.Op) })
}

// exhaust runs every case of the signatures whose operands have no more than so many bits.
func exhaust(t *testing.T, bits int, all []format.Signature, others claims) {
	t.Helper()
	for _, s := range all {
		if operandBits(s) <= bits {
			compare(t, s, everyCase, others)
		}
	}
}

// sample runs generated cases, with wrong claims too where the circuit computes from the claim.
func sample(t *testing.T, count uint64, all []format.Signature) {
	t.Helper()
	for _, s := range all {
		others := noOtherClaim
		if s.Op == format.Div || s.Op == format.Sqrt {
			others = nearClaims
		}
		compare(t, s, generated(count), others)
	}
}

func TestEveryCaseOfSmallFormats(t *testing.T) {
	t.Parallel()
	exhaust(t, 16, slices.Concat(signaturesOn(e2m2), signaturesOn(e2m3), signaturesOn(e3m2), signaturesOn(e4m3)), noOtherClaim)
	exhaust(t, 18, arithmetic(slices.Concat(signaturesOn(e3m2), signaturesOn(e2m5), signaturesOn(e5m2))), noOtherClaim)
}

func TestOnlyTheRightClaimPasses(t *testing.T) {
	t.Parallel()
	all := slices.Concat(signaturesOn(e2m1), []format.Signature{format.Sqrt.Signature(e4m3), format.Sqrt.Signature(e2m5)})
	for _, to := range []format.Format{e2m1, e2m3, e3m2, e4m1} {
		all = append(all, format.Div.Signature(to), signature(format.Div, to, e3m1, e2m2), signature(format.Sqrt, to, e5m2), signature(format.Sqrt, to, e2m5))
	}
	exhaust(t, 12, slices.DeleteFunc(all, func(s format.Signature) bool { return s.Result.Width() > 10 }), everyClaim)
}

func TestEveryCaseOfSmallMixedFormats(t *testing.T) {
	t.Parallel()
	for _, formats := range [][4]format.Format{{e3m1, e2m2, e2m1, e4m3}, {e2m2, e3m1, e2m1, e2m2}, {e2m3, e4m1, e2m1, e2m1}} {
		exhaust(t, 12, mixed(formats), noOtherClaim)
	}
	exhaust(t, 14, []format.Signature{signature(format.FMA, e4m3, e3m1, e2m2, e2m1), signature(format.FMA, e2m1, e2m1, e2m1, e3m2)}, noOtherClaim)
}

func TestEveryConversionBetweenSmallFormats(t *testing.T) {
	t.Parallel()
	formats := []format.Format{e2m1, e2m5, e4m3, e5m2}
	for _, bits := range []int{1, 3, 8} {
		formats = append(formats, format.Integer{Bits: bits}, format.Integer{Bits: bits, Signed: true})
	}
	for _, from := range formats {
		for _, to := range formats {
			compare(t, signature(format.ToF16, to, from), everyCase, nearClaims)
		}
	}
}

// withoutInfinities are small formats with each of the other kinds of special values.
var withoutInfinities = []format.Format{
	format.IEEE{ExponentBits: 2, FractionBits: 2, Specials: format.OneNaN},
	format.IEEE{ExponentBits: 3, FractionBits: 1, Specials: format.UnsignedZero},
	format.IEEE{ExponentBits: 2, FractionBits: 1, Specials: format.AllFinite},
}

var everyEdge = []reference.Rules{
	{RandomBits: 5}, {Edges: format.Edges{Saturates: true}}, {Edges: format.Edges{Flushes: true}},
	{Edges: format.Edges{Saturates: true, Flushes: true}, RandomBits: 2},
}

func TestFormatsWithoutInfinitiesAndOtherEdges(t *testing.T) {
	t.Parallel()
	exhaustEdges(t, 10, append([]format.Format{e2m2}, withoutInfinities...), everyEdge[3:])
}

// exhaustEdges tries every claim about a quotient or a root, and conversions between the formats.
func exhaustEdges(t *testing.T, bits int, formats []format.Format, edges []reference.Rules) {
	t.Helper()
	for _, f := range formats {
		all := signaturesOn(f)
		for _, from := range formats {
			all = append(all, signature(format.ToF16, f, from), signature(format.Min, f, from, from))
		}
		for _, s := range all {
			others := noOtherClaim
			if s.Op == format.Div || s.Op == format.Sqrt {
				others = everyClaim
			}
			if operandBits(s) <= bits {
				compare(t, s, everyCase, others, edges...)
			}
		}
	}
}

func TestGeneratedCases(t *testing.T) {
	t.Parallel()
	sample(t, 1500, slices.Concat(signaturesOn(f32), arithmetic(slices.Concat(
		signaturesOn(f16), signaturesOn(bf16), signaturesOn(f64), signaturesOn(f128),
		mixed([4]format.Format{f16, f16, f32, f32}), mixed([4]format.Format{f32, f32, f32, f16}), mixed([4]format.Format{e4m3, bf16, f16, f64}),
	))))
}

func TestABusOfTheWrongWidthIsRefused(t *testing.T) {
	t.Parallel()
	defer func() {
		if recover() == nil {
			t.Error("a binary32 operand of 33 bits was taken")
		}
	}()
	_, _ = rtl.Build("judge", func(m *rtl.Module) {
		c := spec.Case{Mode: modeInput(m), Operands: []rtl.Bus{m.Input("x", 33)}}
		spec.Check(m, format.Sqrt.Signature(f32), spec.Rules{}, c, m.Input("claimed", 32))
	})
}

func TestHasWhatTheBinaryReferenceHasButRem(t *testing.T) {
	t.Parallel()
	for op := range format.FNMAdd + 1 {
		for _, s := range []format.Signature{
			op.Signature(f32), signature(op, f16, f32), signature(op, f32, f32, f64), signature(op, format.Truth, f32, f16),
			signature(op, f32, format.Truth, f32), signature(op, f32),
		} {
			if _, err := reference.New(s, reference.Rules{}); spec.Has(s) != (err == nil && op != format.Rem) {
				t.Errorf("%s: Has is %t, and the reference says: %v", nameOf(s), spec.Has(s), err)
			}
		}
		for _, f := range []format.Format{format.Decimal64, format.Enhanced{Plain: f32}, format.Jones{}, format.Extended{}} {
			if s := op.Signature(f); spec.Has(s) {
				t.Errorf("%s has a circuit", nameOf(s))
			}
		}
	}
}

func TestSizeGrowsWithThePrecisionAndNotTheRange(t *testing.T) {
	t.Parallel()
	size := func(op format.Op, f format.Format, mode func(*rtl.Module) rtl.Bus) int {
		gates, _ := build(t, op.Signature(f), reference.Rules{}, mode).Size()
		return gates
	}
	nearest := func(*rtl.Module) rtl.Bus { return rtl.Const(3, int(format.NearestEven)) }
	for op, limit := range map[format.Op]int{format.Add: 2000, format.Mul: 3800, format.FMA: 5500, format.Div: 5500, format.Sqrt: 5200} {
		gates, ranging := size(op, f32, modeInput), size(op, ieee(15, 23), modeInput)
		t.Logf("binary32 %v has %d gates, or %d to nearest alone", op, gates, size(op, f32, nearest))
		if gates > limit || ranging > gates*3/2 {
			t.Errorf("binary32 %v has %d gates, and %d with 128 times the range", op, gates, ranging)
		}
	}
}
