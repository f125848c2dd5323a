package reports

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/reports/internal/table"
)

var sizeFields = []table.Field[Size]{
	table.Figures("gates", "gates", 0, func(s Size) int { return s.Gates }),
	table.Figures("flip-flops", "flops", 0, func(s Size) int { return s.Flops }),
	table.Figures("area, GE", "area_ge", 0, func(s Size) float64 { return s.AreaGE }),
}

var footprintFields = append(table.Via(func(f Footprint) *Size { return &f.Size }, sizeFields...),
	table.Figures("critical path, ps", "delay_ps", 0, func(f Footprint) float64 { return f.DelayPS }),
	table.Figures("clock, MHz", "clock_mhz", 0, func(f Footprint) float64 { return f.ClockMHz }),
)

var workFields = ifFinished(
	table.Figures("cycles, min", "cycles_min", 0, func(w Work) int { return w.CyclesMin }),
	table.Figures("cycles, mean", "cycles_mean", 1, func(w Work) float64 { return w.CyclesMean }),
	table.Figures("cycles, max", "cycles_max", 0, func(w Work) int { return w.CyclesMax }),
	unlessZero(table.Figures("interval, cycles", "interval", 1, func(w Work) float64 { return w.Interval })),
	timeField, energyField,
)

var (
	timeField   = table.Figures("time, ns", "time_ns", 1, func(w Work) float64 { return w.TimeNS })
	energyField = table.Figures("energy, relative", "energy", 0, func(w Work) float64 { return w.Energy })
)

var errorField = table.Field[Work]{
	Column: table.Column{Title: "relative error, max", Key: "error_max", Numeric: true},
	Cell: func(w Work) table.Cell {
		switch {
		case w.Error == nil:
			return table.Cell{}
		case w.Error.Values == 0:
			return table.Cell{Shown: w.Error.text()}
		}
		return table.Cell{Shown: w.Error.text(), Raw: fmt.Sprint(w.Error.Max)}
	},
}

var failedField = unlessZero(table.Figures("failed, expectations", "failed_expectations", 0, func(w Work) int { return w.FailedExpectations }))

var scenarioFields = slices.Concat([]table.Field[Work]{nameField("scenario")}, ifFinished(
	table.Figures("operations", "operations", 0, func(w Work) int { return w.Operations }),
	table.Figures("cycles", "cycles_mean", 0, func(w Work) float64 { return w.CyclesMean }),
	timeField, energyField, errorField, failedField,
), faultFields)

func (a Accuracy) text() string {
	var parts []string
	switch {
	case a.Max > 0:
		parts = append(parts, fmt.Sprintf("%.1e", a.Max))
	case a.Values > 0:
		parts = append(parts, "exact")
	}
	if a.Lost > 0 {
		parts = append(parts, fmt.Sprintf("(%d lost)", a.Lost))
	}
	return strings.Join(parts, " ")
}

var histogramFields = []table.Field[Work]{{
	Column: table.Column{Title: "histogram, min to max", Key: "histogram"},
	Cell: func(w Work) table.Cell {
		var bins []string
		for _, bin := range w.Histogram {
			bins = append(bins, fmt.Sprintf("%d=%d", bin.Cycles, bin.Operations))
		}
		return table.Cell{Shown: sparkline(w.Histogram), Raw: strings.Join(bins, " ")}
	},
}}

var statesField = table.Words("states", "states", func(w Work) string {
	var stays []string
	for _, stay := range busiestFirst(w.States) {
		stays = append(stays, fmt.Sprintf("%s %.2f", stay.State, stay.Cycles))
	}
	return strings.Join(stays, ", ")
})

func (w Work) hasStates() bool { return len(w.States) > 0 }

func nameField(title string) table.Field[Work] {
	return table.Words(title, "workload", func(w Work) string { return w.Name })
}

func only[Record any](fields []table.Field[Record], keys ...string) []table.Field[Record] {
	return slices.DeleteFunc(slices.Clone(fields), func(f table.Field[Record]) bool { return !slices.Contains(keys, f.Key) })
}

func unlessZero[Record any](field table.Field[Record]) table.Field[Record] {
	return table.Field[Record]{Column: field.Column, Cell: func(r Record) table.Cell {
		if c := field.Cell(r); c.Raw != "0" {
			return c
		}
		return table.Cell{}
	}}
}

// sparkline draws a histogram in a few characters. Only an empty column is a dot.
func sparkline(bins []Bin) string {
	const mostColumns = 16
	if len(bins) == 0 {
		return ""
	}
	least := bins[0].Cycles
	span := bins[len(bins)-1].Cycles - least
	cyclesPerColumn := span/mostColumns + 1
	columns := make([]int, span/cyclesPerColumn+1)
	for _, bin := range bins {
		columns[(bin.Cycles-least)/cyclesPerColumn] += bin.Operations
	}
	blocks, tallest := []rune("·▁▂▃▄▅▆▇█"), slices.Max(columns)
	var line []rune
	for _, count := range columns {
		line = append(line, blocks[(count*(len(blocks)-1)+tallest-1)/tallest])
	}
	return string(line)
}

func (h Hardware) modulesTable() table.Table {
	name := table.Field[Module]{Column: table.Column{Title: "module", Key: "module"}, Cell: func(m Module) table.Cell {
		// No-break spaces keep the indent in Markdown and HTML too.
		indent := strings.Repeat("\u00a0\u00a0", strings.Count(m.Path, ".")+1)
		if m.Path == "" {
			return table.Cell{Shown: "all"}
		}
		return table.Cell{Shown: indent + m.Path[strings.LastIndex(m.Path, ".")+1:], Raw: m.Path}
	}}
	share := table.Figures("share, %", "share_percent", 1, func(m Module) float64 { return rounded(100 * m.AreaGE / cmp.Or(h.AreaGE, 1)) })
	fields := slices.Concat([]table.Field[Module]{name}, table.Via(func(m Module) *Size { return &m.Size }, sizeFields...))
	return table.Of("modules", "Area by module", h.Modules, append(fields, share)...)
}

func (h Hardware) pathTable() table.Table {
	return table.Of("path", "Critical path", h.CriticalPath,
		table.Figures("arrival, ps", "arrival_ps", 0, func(h Hop) float64 { return h.ArrivalPS }),
		unlessZero(table.Figures("gates", "gates", 0, func(h Hop) int { return h.Gates })),
		table.Words("in module", "module", func(h Hop) string { return h.Module }),
		table.Words("to signal", "signal", func(h Hop) string { return h.Signal }),
	)
}

func (s Synthesis) table() table.Table {
	return table.Of("yosys", "Synthesized by Yosys", []Synthesis{s},
		table.Words("target", "target", func(s Synthesis) string { return s.Target }),
		table.Figures("cells", "cells", 0, func(s Synthesis) int { return s.Cells }),
		unlessZero(table.Figures("LUTs", "luts", 0, func(s Synthesis) int { return s.LUTs })),
		table.Figures("flip-flops", "flops", 0, func(s Synthesis) int { return s.Flops }),
		unlessZero(table.Figures("area, library units", "area", 0, func(s Synthesis) float64 { return s.Area })),
		unlessZero(table.Figures("longest path, ps", "delay_ps", 0, func(s Synthesis) float64 { return s.DelayPS })),
	)
}
