//go:build conformance

package labtest

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"net/url"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

var spellings = []string{
	"0", "-0", "1", "0.1", "-.3e+1", "1_000.5", "1.5f", "−2.5", "1,5", "1.5.2", "", "e5", "--1", "3c00", "448", "464", "-465", "65520", "0.250",
	"inf", "-Infinity", "∞", "nan", "-NaN", "snan", "nan12", "OV", "-un", "INDET", "overflow", "constructor",
	"0x1.8p-1", "-0x.fffffffffp9", "0b1.101", "0b1p3f", "0x3", "-0x3", "0b1_01", "0x" + strings.Repeat("f", 65), "8'h3c", "'b11", "0 1011 111", "0 1|1",
	"1e999999999", "-1e-999999999", "1e99999999999999999999", "0e99999", "7e600000000", "0x1p-99999999999", "2147483648", "-2147483648",
}

// wire is a device whose result is its first operand. Its others only hold text.
func wire(t *testing.T, f format.Format, operands int) *device.Device {
	t.Helper()
	n, err := rtl.Build("wire", func(m *rtl.Module) { m.Output("result", m.Input("a", f.Width())) })
	if err != nil {
		t.Fatal(err)
	}
	d := &device.Device{Name: f.Name(), Format: f, Netlist: n, Protocol: device.Protocol{Limit: 1}, Operations: []device.Operation{{Signature: format.Signature{Op: format.Copy, Result: f}}}}
	d.Ports.Operands, d.Ports.Result.Nets = make([]device.Port, operands), n.Port("result")
	d.Ports.Operands[0].Nets = n.Port("a")
	for range operands {
		d.Operations[0].Operands = append(d.Operations[0].Operands, f)
	}
	for _, mode := range format.AllRoundings() {
		d.Modes = append(d.Modes, device.Mode{Rounding: mode})
	}
	return d
}

func randomWord(f format.Format, random *rand.Rand) format.Word {
	return format.Word{random.Uint64(), random.Uint64(), random.Uint64(), random.Uint64()}.Low(f.Width())
}

// hardDecimals lie halfway between a number and the next, and just to each side of that.
func hardDecimals(f format.Format, random *rand.Rand) []string {
	word := randomWord(f, random)
	v, texts := f.Value(word), []string{f.Text(word)}
	if v.Class != format.Finite || max(v.Exponent, -v.Exponent) > 1100 {
		return texts
	}
	tie, exponent := new(big.Int).Mul(v.Coefficient, big.NewInt(10)), v.Exponent-1
	tie.Add(tie, big.NewInt(5))
	if v.Radix == 2 {
		factor := big.NewInt(2)
		if exponent = min(v.Exponent, 0) - 1; v.Exponent < 0 {
			factor.SetInt64(5)
		}
		tie.Mul(tie, factor.Exp(factor, big.NewInt(max(v.Exponent, -v.Exponent)), nil))
	}
	below := new(big.Int).Sub(tie, big.NewInt(1))
	return append(texts, fmt.Sprintf("%ve%d", tie, exponent), fmt.Sprintf("-%v.0000001e%d", tie, exponent), fmt.Sprintf("%v.9999999e%d", below, exponent))
}

func TestConformanceThePageReadsNumbersAsTheCommandLineDoes(t *testing.T) {
	const fields = 16
	formats := []format.Format{
		format.Extended{}, format.Scale{}, format.Integer{Bits: 32, Signed: true}, format.Integer{Bits: 8},
		format.Enhanced{Plain: format.Binary16}, format.Enhanced{Plain: format.Decimal32},
	}
	for name := range strings.FieldsSeq("binary16 binary64 e4m3 e4m3fn e5m2fnuz e2m1fn decimal64 wehner-m12e6 jones64") {
		f, _ := format.Named(name)
		formats = append(formats, f)
	}
	b := newBrowser(t)
	for _, f := range formats {
		t.Run(f.Name(), func(t *testing.T) {
			d, random := wire(t, f, fields), rand.New(rand.NewPCG(5, 6))
			b.open(t, d, "")
			for visit := range 2 * len(d.Modes) {
				mode, texts := d.Modes[visit%len(d.Modes)].Rounding, spellings[min(visit%len(d.Modes)*fields, len(spellings)):]
				if visit >= len(d.Modes) {
					texts = nil
				}
				for texts = texts[:len(texts):len(texts)]; len(texts) < fields; {
					texts = append(texts, hardDecimals(f, random)...)
				}
				b.compareReading(t, d, mode, texts[:fields])
			}
		})
	}
}

func (b browser) compareReading(t *testing.T, d *device.Device, mode format.Rounding, texts []string) {
	t.Helper()
	f, address := d.Operations[0].Result, "round="+mode.String()
	for i, text := range texts {
		address += "&" + d.OperandName(i) + "=" + url.PathEscape(text)
	}
	got := b.visit(t, address)[0]
	for i, text := range texts {
		want := "refused"
		if word, err := f.Parse(text, mode); err == nil {
			want = fmt.Sprintf("%0*b", f.Width(), word.Int())
		}
		if got.Operands[i] != want {
			t.Errorf("%.80q in %v is %s on the page, and %s on the command line", text, mode, got.Operands[i], want)
		}
	}
	if word, err := f.Parse(texts[0], mode); err == nil && got.Result != "" {
		want := f.Text(word)
		if note := format.ExactNote(f, word); note != "" {
			want = strings.ReplaceAll(strings.TrimPrefix(note, "exactly "), "...", "…")
		}
		if value := got.Meaning[strings.LastIndex(got.Meaning, " ")+1:]; value != want {
			t.Errorf("%s means %q on the page, and %s on the command line", got.Result, got.Meaning, want)
		}
	}
}
