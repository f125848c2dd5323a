package reports

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/sim/scenario"
)

const oddName = "=</script><b>a|b</b>\x1b.fpu"

// oddComparison has two widths, two architectures, and a scenario whose name is anything but plain.
func oddComparison(t *testing.T) Document {
	t.Helper()
	var specs []control.Spec
	for _, name := range []string{"e4m3:small", "binary16:small", "e4m3:fast", "binary16:fast"} {
		specs = append(specs, must(control.Parse(name+",ops=add+div")))
	}
	s := must(scenario.Parse(strings.NewReader("print 1 / 3 + 1\n"), oddName))
	return must(Compare(t.Context(), specs, Workload{Scenarios: []*scenario.Scenario{s}})).Document()
}

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestNamesStayText(t *testing.T) {
	d := oddComparison(t)
	for _, form := range []struct {
		write      func(io.Writer) error
		want, deny string
	}{
		{d.WriteText, "a|b</b>\ufffd.fpu", "\x1b"},
		{d.WriteMarkdown, `&lt;b>a\|b`, "<b>"},
		{d.WriteCSV, ",'=</script>", ",=<"},
		{func(w io.Writer) error { return d.WriteHTML(t.Context(), w) }, "&lt;b&gt;a|b", "<b>"},
	} {
		if got := written(t, form.write); !strings.Contains(got, form.want) || strings.Contains(got, form.deny) {
			t.Errorf("want %q and no %q in %.2000s", form.want, form.deny, got)
		}
	}
}

// textsOf returns the labels of an SVG, which must be well-formed.
func textsOf(t *testing.T, svg string) (texts []string) {
	t.Helper()
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		}
		if text, ok := must(token, err).(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
}

func TestChartsNameTheirAxesAndSeries(t *testing.T) {
	d := oddComparison(t)
	for chart, labels := range map[string][]string{
		"cycles":    {"clock cycles per run", "binary16:fast", "Every unit has ops=add+div"},
		"states":    {"divide_by_subtraction", "accept"},
		"histogram": {"% of operations", "e4m3:small"},
		"area":      {"gate equivalents"},
		"error":     {"error 2.4e-04", "error 3.1e-02"},
		"mantissa":  {"mantissa width, bits", "small", "fast"},
		"width":     {"format width, bits", "small", "fast"},
	} {
		texts := textsOf(t, written(t, func(w io.Writer) error { return must(d.WithCharts(chart)).WritePlot(w, SVG) }))
		for _, label := range labels {
			if !slices.Contains(texts, label) {
				t.Errorf("%s: no %q among %q", chart, label, texts)
			}
		}
	}
}

func TestStatesAreStackedInTheOrderOfAnOperation(t *testing.T) {
	d := must(CostOf(t.Context(), must(control.Build("e4m3:small,ops=add+div")), Workload{})).Document()
	texts := textsOf(t, written(t, func(w io.Writer) error { return d.WritePlot(w, SVG) }))
	want := []string{"accept", "divide_by_subtraction", "justify", "round"}
	if got := slices.DeleteFunc(texts, func(text string) bool { return !slices.Contains(want, text) }); !slices.Equal(got, want) {
		t.Errorf("the legend has %q, want %q", got, want)
	}
}

func TestPictureKinds(t *testing.T) {
	d := oddComparison(t)
	plot := func(d Document, name string) string {
		return written(t, func(w io.Writer) error { return d.WritePlot(w, must(ImageOf(name))) })
	}
	one := must(png.DecodeConfig(strings.NewReader(plot(d, "a.PNG"))))
	two := must(png.DecodeConfig(strings.NewReader(plot(must(d.WithCharts("cycles", "area")), "a.png"))))
	if one.Width < 1000 || two.Height < one.Height*3/2 {
		t.Errorf("one chart is %d by %d, and two are %d high", one.Width, one.Height, two.Height)
	}
	if pdf := plot(d, "a.pdf"); !strings.HasPrefix(pdf, "%PDF-") {
		t.Errorf("got %.20q", pdf)
	}
}
