package reports

import (
	"slices"

	"github.com/fpusim/fpusim/reports/internal/measure"
	"github.com/fpusim/fpusim/reports/internal/page"
	"github.com/fpusim/fpusim/reports/internal/table"
)

var (
	unitField    = table.Words("unit", "unit", func(d Design) string { return d.Unit })
	designFields = append([]table.Field[Design]{unitField}, table.Via(func(d Design) *Footprint { return &d.Footprint }, footprintFields...)...)
)

func ofDesign(fields ...table.Field[Design]) []table.Field[Row] {
	return table.Via(func(r Row) *Design { return &r.Design }, fields...)
}

func ofWork(fields ...table.Field[Work]) []table.Field[Row] {
	return table.Via(func(r Row) *Work { return r.Work }, fields...)
}

// Document lays the comparison out as the tables designs, work, states, overview and product. CSV holds designs, work and product, joined.
func (c *Comparison) Document() Document {
	all, worked := rows(c.Rows), rows(c.Rows).worked()
	work := slices.Concat(ofWork(nameField("workload")), ofWork(workFields...), ofWork(errorField, failedField), ofWork(faultFields...))
	if len(worked) > 0 && worked[0].isScenario {
		work = ofWork(scenarioFields...)
	}
	width := table.Figures("width, bits", "width", 0, func(d Design) int { return d.Width })

	d := Document{title: "Units side by side", stepped: worked}
	d.sheet = table.Of("", "", all, slices.Concat(ofDesign(designFields...), ofDesign(width), work, ofProduct(productFields...))...)
	d.tables = []table.Table{table.Of("designs", "Hardware", all.designs(), designFields...)}
	d.figures = []page.Figure{{Name: "area", Chart: all.labelled().area()}}
	d.shown = d.tables
	if len(worked) > 0 {
		d.notes = append([]string{operandsNote(c.Operands)}, worked.faultNotes()...)
		d.shown = append(d.shown, table.Of("work", "Work", worked, append(ofDesign(unitField), work...)...))
		d.tables = append(slices.Clip(d.shown), table.Of("states", "Mean cycles by state", worked,
			append(ofDesign(unitField), ofWork(nameField("workload"), statesField)...)...), worked.overview())
		if !slices.ContainsFunc(worked, func(r Row) bool { return r.hasStates() }) {
			d.leaveOut("states")
		}
	}
	if drawn := all.labelled().finished(); len(drawn) > 0 {
		d.figures = append(drawn.workFigures(), d.figures...)
		if slices.ContainsFunc(drawn, func(r Row) bool { return r.Width != drawn[0].Width }) {
			d.figures = append(d.figures,
				page.Figure{Name: "width", Chart: drawn.against("format width", func(r Row) int { return r.Width })},
				page.Figure{Name: "mantissa", Chart: drawn.against("mantissa width", func(r Row) int { return r.precision })})
		}
	}
	drawn := 1
	if products := all.multiplied(); len(products) > 0 {
		d.addProducts(products)
		if len(products) == len(worked) {
			d.shown = slices.Delete(d.shown, 1, 2)
		}
		if figures := all.labelled().multiplied().productFigures(byName, c.Operands); len(figures) > 0 {
			d.figures, drawn = append(figures, d.figures...), 2
		}
	}
	d.figures = all.captioned(d.figures...)
	d.drawn = d.figures[:drawn]
	return d
}

// overview has a row for each unit, and a column of cycles for each workload.
func (rs rows) overview() table.Table {
	fields := only(designFields, "unit", "area_ge", "clock_mhz")
	for _, workload := range rs.values(workloadOf) {
		column := table.Column{Title: workload + ", cycles", Key: "cycles_" + workload, Numeric: true}
		fields = append(fields, table.Field[Design]{Column: column, Cell: func(d Design) table.Cell {
			if i := slices.IndexFunc(rs, func(r Row) bool { return r.Design == d && workloadOf(r) == workload }); i >= 0 && rs[i].Operations > 0 {
				return table.Number(rs[i].CyclesMean, 1)
			}
			return table.Cell{}
		}})
	}
	return table.Of("overview", "Overview", rs.designs(), fields...)
}

func (rs rows) designs() []Design {
	var designs []Design
	for _, r := range rs {
		designs = append(designs, r.Design)
	}
	return measure.Distinct(designs)
}
