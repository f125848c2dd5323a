package reports

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/plotter"

	"github.com/fpusim/fpusim/reports/internal/chart"
	"github.com/fpusim/fpusim/reports/internal/page"
	"github.com/fpusim/fpusim/reports/internal/table"
)

var (
	candidateFields = append(table.Via(func(c Candidate) *Design { return &c.Design }, designFields...),
		table.Figures("cycles, mean", "cycles", 1, func(c Candidate) float64 { return c.Cycles }),
		table.Figures("time, ns", "time_ns", 1, func(c Candidate) float64 { return c.TimeNS }),
		table.Figures("energy, relative", "energy", 0, func(c Candidate) float64 { return c.Energy }),
	)
	verdictField = table.Words("verdict", "verdict", func(c Candidate) string { return string(c.Verdict) })
)

// Document lays the exploration out as the tables front and designs, and for products skipped. CSV holds designs.
func (e *Exploration) Document() Document {
	if e.Cost != "" {
		return e.productsDocument()
	}
	front := e.With(OnFront)
	brief := only(candidateFields, "unit", "area_ge", "clock_mhz", "cycles", "time_ns", "energy")

	d := Document{title: fmt.Sprintf("Designs of %s for %s", e.Unit, table.Printable(strings.Join(e.Workloads, ", "))), notes: e.notes()}
	d.sheet = table.Of("designs", "All designs", e.Designs, append(slices.Clip(candidateFields), verdictField)...)
	d.tables = []table.Table{table.Of("front", "Pareto front of area against "+e.timeName(), front, brief...), d.sheet}
	d.figures = e.rows().captioned(page.Figure{Name: "pareto", Chart: e.scatter(d.title)})
	if len(front) > 0 {
		d.shown = d.tables[:1]
	}
	d.addWorkOf(front)
	d.drawn = d.figures[:1]
	return d
}

// addWorkOf charts the work of the front, and lets the web page step through it.
func (d *Document) addWorkOf(front []Candidate) {
	for _, c := range front {
		d.stepped = append(d.stepped, c.rows(c.works)...)
	}
	if rs := rows(d.stepped); len(rs) > 0 {
		d.figures = append(d.figures, rs.captioned(rs.labelled().workFigures()...)...)
	}
}

// rows has one for each design, without its work.
func (e *Exploration) rows() (rs rows) {
	for _, c := range e.Designs {
		rs = append(rs, Row{Design: c.Design})
	}
	return rs
}

func (e *Exploration) timeName() string {
	if e.Throughput {
		return "time between operations"
	}
	return "time per operation"
}

func (e *Exploration) notes() []string {
	notes := []string{operandsNote(e.Operands), e.checkedNote()}
	switch over := e.With(OverLimits); {
	case len(over) > 0 && len(e.With(OnFront)) == 0:
		notes = append(notes, noneWithinLimits(over))
	case len(over) > 0:
		notes = append(notes, fmt.Sprintf("Over the limits: %d.", len(over)))
	}
	return notes
}

func (e *Exploration) checkedNote() string {
	var checked, mismatches uint64
	for _, c := range e.Designs {
		checked, mismatches = checked+c.Checked, mismatches+c.Mismatches
	}
	designs := fmt.Sprint(len(e.Designs), " different designs")
	if len(e.Designs) == 1 {
		designs = "1 design"
	}
	return fmt.Sprintf("%s, checked on %s cases in all: %d mismatches.", designs, table.Number(float64(checked), 0).Shown, mismatches)
}

func noneWithinLimits(over []Candidate) string {
	least := over[0]
	for _, c := range over {
		least.AreaGE, least.DelayPS = min(least.AreaGE, c.AreaGE), min(least.DelayPS, c.DelayPS)
		least.Cycles, least.TimeNS = min(least.Cycles, c.Cycles), min(least.TimeNS, c.TimeNS)
	}
	return fmt.Sprintf("No design is within the limits. The least that any takes is %.0f GE, %.0f ps, %.1f cycles or %.1f ns.",
		least.AreaGE, least.DelayPS, least.Cycles, least.TimeNS)
}

func (e *Exploration) scatter(title string) chart.Scatter {
	series := func(name string, verdict Verdict) chart.Series {
		s := chart.Series{Name: name}
		for _, c := range e.With(verdict) {
			s.Points = append(s.Points, plotter.XY{X: c.AreaGE, Y: c.TimeNS})
		}
		return s
	}
	s := chart.Scatter{
		Frame: chart.Frame{Title: title, X: "area, " + areaAxis, Y: e.timeName() + ", ns"},
		Front: series("Pareto front", OnFront),
		Rest:  []chart.Series{series("other designs", Dominated), series("over the limits", OverLimits), series("wrong results", Wrong)},
	}
	labels, _ := withoutShared(e.rows().catalogued())
	for _, c := range e.With(OnFront) {
		s.Names = append(s.Names, cmp.Or(strings.Join(itemsOf(labels[c.Unit]), ","), "default options"))
	}
	return s
}
