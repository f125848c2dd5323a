package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Listing is a format that a unit can be named after.
type Listing struct {
	Format  Format
	Aliases []string
	Remark  string

	// pattern is set where the format is one example of many sizes, which sized reads.
	pattern string
	sized   func(name string) (Format, error)
}

// listings is the one table of formats. The families of hardware and of references go by their types.
var listings = []Listing{
	{Format: Binary16, Aliases: []string{"f16", "fp16", "float16", "half"}},
	{Format: BFloat16, Aliases: []string{"bf16"}},
	{Format: Binary32, Aliases: []string{"f32", "fp32", "float32", "single", "float"}},
	{Format: Binary64, Aliases: []string{"f64", "fp64", "float64", "double"}},
	{Format: Binary128, Aliases: []string{"f128", "fp128", "float128", "quad"}},
	{Format: IEEE{ExponentBits: 8, FractionBits: 10}, Remark: "TensorFloat-32", Aliases: []string{"tf32"}},
	{Format: IEEE{ExponentBits: 5, FractionBits: 2}, Remark: "OCP's FP8 E5M2", Aliases: []string{"float8_e5m2"}},
	{Format: IEEE{4, 3, OneNaN}, Remark: "OCP's FP8 E4M3: no infinity", Aliases: []string{"float8_e4m3fn"}},
	{Format: IEEE{4, 3, UnsignedZero}, Remark: "no infinity or -0", Aliases: []string{"float8_e4m3fnuz"}},
	{Format: IEEE{5, 2, UnsignedZero}, Remark: "no infinity or -0", Aliases: []string{"float8_e5m2fnuz"}},
	{Format: IEEE{2, 3, AllFinite}, Remark: "OCP's FP6 E2M3: no infinity or NaN", Aliases: []string{"float6_e2m3fn"}},
	{Format: IEEE{3, 2, AllFinite}, Remark: "OCP's FP6 E3M2: no infinity or NaN", Aliases: []string{"float6_e3m2fn"}},
	{Format: IEEE{2, 1, AllFinite}, Remark: "OCP's FP4 E2M1: no infinity or NaN", Aliases: []string{"float4_e2m1fn"}},
	{
		Format: IEEE{ExponentBits: 4, FractionBits: 3}, Remark: "or any eXmY: X exponent and Y fraction bits, with infinities (OCP's E4M3 is e4m3fn)",
		pattern: "eXmY", sized: ieeeSized,
	},
	{Format: wehner48, Remark: "or any wehner-mXeY: X mantissa and Y exponent bits", pattern: "wehner-mXeY such as wehner-m40e8", sized: wehnerSized},
	{Format: Jones{}, Remark: "both in two's complement"},
	{Format: Decimal32, Remark: "7 digits", Aliases: []string{"d32"}},
	{Format: Decimal64, Remark: "16 digits", Aliases: []string{"d64"}},
	{Format: Decimal128, Remark: "34 digits", Aliases: []string{"d128"}},
	{Format: Hawk{}, Remark: "a coprocessor for Hawk assembly, in binary32 and binary64"},
}

// ieeeSpellings are the names in ml_dtypes of formats that have no listing to themselves.
var ieeeSpellings = map[string]string{"float8_e4m3": "e4m3", "float8_e3m4": "e3m4"}

// vagueNames each stand for several formats, or for one with more to say.
var vagueNames = []struct {
	names  []string
	advice string
}{
	{[]string{"fp8", "f8", "float8", "mxfp8"}, "the 8-bit formats are OCP's e4m3fn and e5m2, and e4m3fnuz and e5m2fnuz, which have no -0; e4m3 has IEEE's infinities, and is not OCP's"},
	{[]string{"fp6", "f6", "float6", "mxfp6"}, "the 6-bit formats are OCP's e2m3fn and e3m2fn"},
	{[]string{"fp4", "f4", "float4", "mxfp4"}, "the 4-bit format is OCP's e2m1fn"},
	{[]string{"e8m0fnu", "float8_e8m0fnu"}, "that is the scale of an MX block, which a dot product takes with scale=mx, as in e2m1fn:dot=32,scale=mx"},
	{[]string{"e5m2fn"}, "OCP's E5M2 has infinities, and is e5m2; the one without is e5m2fnuz"},
}

// Listings lists the formats that have a name, and an example of each that comes in many sizes.
func Listings() []Listing { return slices.Clone(listings) }

// Named returns the format of a name such as binary32, f16, double or e4m3fn.
func Named(name string) (Format, error) {
	lower := strings.ToLower(name)
	lower = cmp.Or(ieeeSpellings[lower], lower)
	for _, vague := range vagueNames {
		if slices.Contains(vague.names, lower) {
			if strings.HasPrefix(lower, "mx") {
				vague.advice += "; for MX blocks of them, add :dot=32,scale=mx"
			}
			return nil, fmt.Errorf("unknown format %w", &ChoiceError{Name: name, Advice: vague.advice})
		}
	}
	var listed, choices []string
	for _, l := range listings {
		if lower == l.Format.Name() || slices.Contains(l.Aliases, lower) {
			return l.Format, nil
		}
		listed, choices = append(listed, l.Format.Name()), append(append(choices, l.Format.Name()), l.Aliases...)
		if l.sized != nil {
			if f, err := l.sized(lower); f != nil || err != nil {
				return f, err
			}
			listed = append(listed, "any "+l.pattern)
		}
	}
	return nil, fmt.Errorf("unknown format %w", &ChoiceError{Name: name, Choices: choices, Advice: "choose from " + strings.Join(listed, ", ")})
}

// scanExactly reads the two numbers of a pattern that must cover all of text.
func scanExactly(text, pattern string, first, second *int) bool {
	_, err := fmt.Sscanf(text, pattern, first, second)
	return err == nil && fmt.Sprintf(pattern, *first, *second) == text
}
