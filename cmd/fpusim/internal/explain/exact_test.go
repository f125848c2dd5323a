package explain

import (
	"strings"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func parsed(f format.Format, text string) format.Word { return must(f.Parse(text, format.NearestEven)) }

func TestTheErrorIsInUlpsOfTheExactAnswer(t *testing.T) {
	t.Parallel()
	e4m3fn := must(format.Named("e4m3fn")).(format.IEEE)
	for _, c := range []struct{ unit, operation, result, exact, ulps string }{
		{"e4m3", "add 30 3.25", "32", "33.25", "-0.3125"},
		{"e4m3", "add 15 0.5", "16", "15.5", "0.5"},
		{"e4m3", "mul 0x1p-9 0.25", "0", "0.00048828125", "-0.25"},
		{"e4m3", "mul 240 2", "240", "480", "-15"},
		{"e4m3", "mul 240 2", "inf", "480", ""},
		{"e4m3", "div 1 0", "inf", "", ""},
		{"e4m3", "sqrt -1", "nan", "", ""},
		{"e4m3", "sqrt 9", "3", "3", "0"},
		{"e4m3", "sqrt 2", "1.375", "1.414213...", "-0.3137..."},
		{"e4m3", "rem 5 2", "1", "1", "0"},
		{"e4m3", "rem -7 2", "1", "1", "0"},
		{"e4m3", "round 2.5", "2", "2.5", "-0.5"},
		{"e4m3", "to_i32 -2.25", "-2", "-2.25", "0.25"},
		{"e4m3", "fnmsub 2 3 1", "-5", "-5", "0"},
		{"e4m3", "min 1 2", "1", "", ""},
		{"binary32", "fma 0x1p100 1 0x1p-100", "0x1p100", "1.267650600228...e+30", "-5.220...e-54"},
		{"decimal32", "div 2 3", "0.6666667", "0.666666666666...", "0.3333..."},
		{"decimal32", "add 9999999 1", "1.000000E+7", "10000000", "0"},
		{"wehner48", "tenth 1", "0x4ccccccc7ffc", "0.1", "-0.8"},
		{"wehner48", "idiv 7 2", "3", "3.5", "-0.5"},
		{"wehner-m8e24", "mul 0x1p4000000 0x1.8p4000000", "0x1.8p8000000", "1.5 × 2^8000000", "0"},
		{"jones64", "add 1 0x1p-2000000000", "1", "1.00000000000000...", "-1 × 2^-1999999970"},
		{"dot", "dot 1 2 3 4 0x1p-30 2 0.25", "5.5", "5.500000000931322574615478515625", "-0.001953125"},
	} {
		words := strings.Fields(c.operation)
		s := format.DotRule{Terms: 2, Element: e4m3fn, Accumulator: format.Binary32, Scaled: true}.Signature()
		if c.unit != "dot" {
			s = must(format.ParseOp(words[0])).Signature(must(format.Named(c.unit)))
		}
		var operands []format.Word
		for i, f := range s.Operands {
			operands = append(operands, parsed(f, words[i+1]))
		}
		var given format.Case
		given.SetOperands(operands...)
		got, ulps := accuracyOf(s, &given, format.Outcome{Result: parsed(s.Result, c.result)}), ""
		if got.ulps != nil {
			ulps = got.ulps.text(8, 4)
		}
		if got.exact != c.exact || ulps != c.ulps {
			t.Errorf("%s %s: exactly %q, and %q ulp off; want %q and %q", c.unit, c.operation, got.exact, ulps, c.exact, c.ulps)
		}
	}
}

func TestAnOperandIsTakenApart(t *testing.T) {
	t.Parallel()
	named := func(name string) format.Format { return must(format.Named(name)) }
	for _, c := range []struct {
		format     format.Format
		text, want string
	}{
		{named("e4m3"), "-30", "0xdf has sign 1, exponent 1011, fraction 111.\nThe hidden bit is 1, and the exponent less its bias is 11 - 7: -1.111 × 2^4 = -30."},
		{named("e4m3"), "0x03", "hidden bit is 0 and whose exponent is 1 - 7: 0.011 × 2^-6 = 0.005859375."},
		{named("e4m3"), "-0", "a zero: -0."},
		{named("e4m3"), "-inf", "an infinity: -inf."},
		{named("e4m3"), "snan", "so it signals."},
		{named("e4m3fn"), "448", "15 - 7: 1.110 × 2^8 = 448."},
		{named("e4m3fnuz"), "0x80", "aside for NaN, which is not a number."},
		{format.Enhanced{Plain: format.Binary16}, "-UN", "symbol -UN: a magnitude between zero and the smallest number."},
		{format.Decimal32, "-1234.50", "first digit, 0, and each declet of ten bits three more: 123 450. " +
			"The combination and the continuation give the exponent, which less its bias is 99 - 101: -123450 × 10^-2 = -1234.50."},
		{named("wehner-m5e3"), "-3", "5 - 4: -1.1000 × 2^1 = -3."},
		{named("wehner48"), "overflow", "means overflow."},
		{format.Jones{}, "-1.5", "-0.1100000000000000000000000000000 × 2^1 = -1.5."},
		{format.Jones{}, "0x7fffffff40000000", "× 2^2147483647, or about 4.40403263e+646456992."},
		{format.Integer{Bits: 8, Signed: true}, "-2", "11111110.\nIn two's complement that is -2."},
		{format.Scale{}, "4", "with the bias 127: 4."},
	} {
		if got := describe(c.format, parsed(c.format, c.text)); !strings.HasSuffix(got, c.want) {
			t.Errorf("%s in %s:\n%s\nwant it to end in\n%s", c.text, c.format.Name(), got, c.want)
		}
	}
}
