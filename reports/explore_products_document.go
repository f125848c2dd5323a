package reports

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/reports/internal/chart"
	"github.com/fpusim/fpusim/reports/internal/measure"
	"github.com/fpusim/fpusim/reports/internal/page"
	"github.com/fpusim/fpusim/reports/internal/table"
)

// productsDocument has the tables front, designs and skipped. CSV holds every figure of the designs.
func (e *Exploration) productsDocument() Document {
	all, front := productRows(e.Designs), e.With(OnFront)
	d := Document{title: "Dot products of " + e.Unit}
	d.notes = slices.Concat([]string{operandsNote(e.Operands), e.checkedNote()}, e.skippedNotes(), all.productNotes(), e.choiceNotes())
	d.sheet = table.Of("", "", e.Designs,
		slices.Concat(candidateFields, table.Via(func(c Candidate) *Product { return c.Product }, productFields...), []table.Field[Candidate]{verdictField})...)
	brief := table.Via(func(c Candidate) *Row { return new(c.productRow()) }, all.briefProductFields()...)
	d.tables = []table.Table{
		table.Of("front", "Pareto front of "+e.Cost+" against error", front, brief...),
		table.Of("designs", "All designs", e.Designs, slices.Concat(brief, only(candidateFields, "delay_ps"), []table.Field[Candidate]{verdictField})...),
	}
	if len(front) > 0 {
		d.shown = d.tables[:1]
	}
	if len(e.Skipped) > 0 {
		d.tables = append(d.tables, table.Of("skipped", "Combinations that cannot be built", e.Skipped,
			table.Words("unit", "unit", func(s Skipped) string { return s.Unit }), table.Words("reason", "reason", func(s Skipped) string { return s.Reason })))
	}

	// Families and their lines come in the order of the names' formats, and of the alignments.
	ordered := slices.SortedStableFunc(slices.Values(e.Designs), func(a, b Candidate) int {
		return cmp.Or(cmp.Compare(a.Width, b.Width), cmp.Compare(a.rule.Element.Name(), b.rule.Element.Name()),
			cmp.Compare(b.rule.Accumulator.Width(), a.rule.Accumulator.Width()), cmp.Compare(a.rule.Block, b.rule.Block), cmp.Compare(a.rule.Align, b.rule.Align))
	})
	d.figures = all.captioned(productRows(ordered).productFigures(e.marking(), e.Operands)...)
	d.drawn = d.figures[:min(2, len(d.figures))]
	d.addWorkOf(front)
	if len(d.drawn) == 0 {
		d.figures = all.captioned(page.Figure{Name: "area", Chart: all.labelled().area()})
		d.drawn = d.figures
	}
	return d
}

const (
	// mostLabelled is the most designs that all get a label.
	mostLabelled = 12
	// Of more, a design on the front gets one if its error is under this share of the last that did.
	worthLabelling = 0.9
)

// drawnSums are in the order of their shapes.
var drawnSums = []format.Sum{format.SumAligned, format.SumExact, format.SumChain}

// marking gives a colour to the designs that differ only in how they sum, and a shape and a label to that way.
func (e *Exploration) marking() marking {
	labels, _ := withoutShared(e.rows().catalogued())
	families, spots := map[string]string{}, map[string]chart.Spot{}
	lastLabelled := math.Inf(1)
	for _, c := range e.Designs {
		formatName, _, _ := strings.Cut(c.Unit, ":")
		others := slices.DeleteFunc(itemsOf(labels[c.Unit]), func(item string) bool { return measure.IsAboutSumming(item) && !strings.HasPrefix(item, "block=") })
		families[c.Unit] = strings.TrimSuffix(formatName+":"+strings.Join(others, ","), ":")

		spot := chart.Spot{Shape: slices.Index(drawnSums, c.rule.Sum), Joined: c.rule.Sum == format.SumAligned, Ringed: c.Unit == e.Cheapest}
		isGain := c.Verdict == OnFront && c.Product.Error < worthLabelling*lastLabelled
		if isGain {
			lastLabelled = c.Product.Error
		}
		if isGain || len(e.Designs) <= mostLabelled || c.gpu() != "" || c.Verdict == Wrong {
			spot.Label = c.summing()
		}
		if spot.Ringed {
			spot.Label = "cheapest: " + spot.Label
		}
		spots[c.Unit] = spot
	}
	m := marking{limit: e.MaxError, spot: func(r Row) (string, chart.Spot) { return families[r.Unit], spots[r.Unit] }}
	if len(e.Designs) > mostLabelled {
		for _, sum := range drawnSums {
			m.shapes = append(m.shapes, "sum="+sum.String())
		}
	}
	return m
}

// gpu returns the one that the design is named after, if any.
func (c Candidate) gpu() string {
	return strings.Join(slices.DeleteFunc(itemsOf(c.Unit), func(item string) bool { return !measure.IsGPU(item) }), ",")
}

// summing says in a word or two how the design adds.
func (c Candidate) summing() string {
	text := c.rule.Sum.String()
	if c.rule.Sum == format.SumAligned {
		text = strings.TrimPrefix(fmt.Sprintf("%s, align=%d", c.gpu(), c.rule.Align), ", ")
	}
	if c.Verdict == Wrong {
		text += " (faulty)"
	}
	return text
}

func (e *Exploration) skippedNotes() []string {
	if len(e.Skipped) == 0 {
		return nil
	}
	first := e.Skipped[0]
	return []string{table.Printable(fmt.Sprintf("Skipped, as they cannot be built: %d (--table skipped). For %s: %s.", len(e.Skipped), first.Unit, first.Reason))}
}

// choiceNotes names the cheapest design that is accurate enough, or says why there is none.
func (e *Exploration) choiceNotes() []string {
	front, over := e.With(OnFront), e.With(OverLimits)
	switch {
	case e.Cheapest != "":
		c := front[0]
		return []string{fmt.Sprintf("The cheapest in %s with an error of at most %g is %s: error %s, %s GE, energy %s per FMA.", e.Cost, e.MaxError,
			c.Unit, errorText(c.Product.Error), table.Number(c.AreaGE, 0).Shown, table.Number(c.Product.EnergyPerMultiplyAdd, 0).Shown)}
	case len(front) > 0 && len(over) > 0:
		return []string{fmt.Sprintf("Over the limits, or with lost results: %d.", len(over))}
	case len(over) == 0:
		return nil
	}
	whole := slices.DeleteFunc(over, func(c Candidate) bool { return !c.Product.isWhole() })
	if len(whole) == 0 {
		return []string{"No design is accurate enough: none gives a number for every result."}
	}
	best := slices.MinFunc(whole, func(a, b Candidate) int { return cmp.Compare(a.Product.Error, b.Product.Error) })
	if e.MaxError == 0 || best.Product.Error <= e.MaxError {
		return []string{noneWithinLimits(slices.DeleteFunc(whole, func(c Candidate) bool { return e.MaxError > 0 && c.Product.Error > e.MaxError }))}
	}
	note := fmt.Sprintf("No design is accurate enough: the least error is %s, of %s, and the limit is %g.", errorText(best.Product.Error), best.Unit, e.MaxError)
	if best.Product.QuantizationError > e.MaxError {
		note += " Quantizing alone exceeds it, so try a wider format."
	}
	return []string{note}
}
