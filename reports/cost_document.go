package reports

import (
	"maps"
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/reports/internal/page"
	"github.com/fpusim/fpusim/reports/internal/table"
)

// Document lays the hardware out as the tables summary, modules and path, with the chart modules.
func (h Hardware) Document() Document {
	d := Document{title: "Cost of " + table.Printable(h.Name), figures: []page.Figure{h.modulesFigure()}}
	d.sheet = h.modulesTable()
	d.tables = []table.Table{table.Of("summary", "Summary", []Footprint{h.Footprint}, footprintFields...)}
	if h.Synthesis != nil {
		d.tables = append(d.tables, h.Synthesis.table())
	}
	d.tables = append(d.tables, d.sheet, h.pathTable())
	d.shown, d.drawn = d.tables, d.figures
	return d
}

// Document adds the tables fpga, operations, states, scenarios and product to those of the hardware, and their charts.
func (c *Cost) Document() Document {
	d := c.Hardware.Document()
	if c.FPGA != nil {
		d.tables = slices.Insert(d.tables, 1, c.FPGA.table())
		d.shown = d.tables
	}
	works := slices.SortedFunc(maps.Values(c.Ops), func(a, b Work) int { return code(a) - code(b) })
	if len(works) == 0 {
		d.notes = []string{"Its cycles are those of a program; 'fpusim run' reports them."}
		return d
	}
	d.sheet = table.Of("operations", "Operations", works, slices.Concat([]table.Field[Work]{nameField("operation")}, workFields, histogramFields, faultFields)...)
	d.tables = append(d.tables, d.sheet, table.Of("states", "Mean cycles by state", works, nameField("operation"), statesField))
	if len(c.Scenarios) > 0 {
		d.tables = append(d.tables, table.Of("scenarios", "Scenarios", c.Scenarios, scenarioFields...))
	}
	d.shown = d.tables
	if !slices.ContainsFunc(works, Work.hasStates) {
		d.leaveOut("states")
	}

	design := Design{Unit: c.Name, imported: c.imported, Footprint: c.Footprint}
	d.notes = append([]string{operandsNote(c.Operands)}, rows(design.rows(slices.Concat(works, c.Scenarios))).faultNotes()...)
	if c.Product != nil {
		d.addProducts(design.rows([]Work{{Product: c.Product}}))
	}
	d.stepped = design.rows(works)
	if drawn := rows(d.stepped).labelled().finished(); len(drawn) > 0 {
		d.figures = append(drawn.workFigures(), d.figures...)
		d.drawn = d.figures[1:2]
	}
	return d
}

func code(w Work) int {
	op, _ := format.ParseOp(w.Name)
	return int(op)
}
