package chart

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Tradeoff shows errors, which may be zero, against a cost. It writes names beside their points.
type Tradeoff struct {
	Frame
	// Families have a colour each, and a place in the legend if they have a name.
	Families []Family
	// Shapes names those that the spots have, for the legend.
	Shapes []string
	// Limit, if it is not zero, is drawn as a level line with that name.
	Limit     float64
	LimitName string
}

// Family is the designs of one colour.
type Family struct {
	Name  string
	Spots []Spot
}

// Spot is one design.
type Spot struct {
	Cost, Error float64
	Label       string
	// Shape is from 0 to 2.
	Shape int
	// Joined spots of a family are on a line, in their order. A Ringed one stands out, and is labelled first.
	Joined, Ringed bool
}

const ringRadius = 2 * dotRadius

// Families that repeat the colours of earlier ones are hollow.
var spotShapes = [][]draw.GlyphDrawer{
	{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}},
	{draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{}},
}

func glyph(colour color.Color, shape draw.GlyphDrawer, places ...plotter.XY) *plotter.Scatter {
	return &plotter.Scatter{XYs: places, GlyphStyle: draw.GlyphStyle{Color: colour, Radius: dotRadius, Shape: shape}}
}

func (t Tradeoff) panel() (panel, error) {
	p := panel{plot: t.plot(true, true), height: plotHeight}
	var costs, errors []float64
	for _, family := range t.Families {
		for _, spot := range family.Spots {
			costs, errors = append(costs, spot.Cost), append(errors, spot.Error)
		}
	}
	if len(costs) == 0 {
		return p, fmt.Errorf("the chart %q has no design to show", t.Title)
	}
	if t.Limit > 0 {
		errors = append(errors, t.Limit)
	}
	x, y := fit(&p.plot.X, slices.Min(costs), slices.Max(costs)), fitErrors(&p.plot.Y, errors)
	p.plot.X.Max += (p.plot.X.Max - p.plot.X.Min) / 20 // for a label

	var names tags
	if t.Limit > 0 {
		ends := plotter.XYs{{X: p.plot.X.Min, Y: y(t.Limit)}, {X: p.plot.X.Max, Y: y(t.Limit)}}
		limit := &plotter.Line{XYs: ends, LineStyle: draw.LineStyle{Color: slate, Width: 1, Dashes: []vg.Length{4, 3}}}
		p.plot.Add(limit)
		p.legend.add(t.LimitName, limit)
		names.lines = append(names.lines, ends)
	}
	for i, family := range t.Families {
		colour, shapes := palette[i%MaxSeries], spotShapes[i/MaxSeries%len(spotShapes)]
		line := &plotter.Line{LineStyle: draw.LineStyle{Color: colour, Width: 1}}
		for _, spot := range family.Spots {
			place := plotter.XY{X: x(spot.Cost), Y: y(spot.Error)}
			p.plot.Add(glyph(colour, shapes[spot.Shape], place))
			names.all = append(names.all, tag{place, spot})
			if spot.Joined {
				line.XYs = append(line.XYs, place)
			}
		}
		if len(line.XYs) > 1 {
			p.plot.Add(line)
			names.lines = append(names.lines, line.XYs)
		}
		if family.Name != "" {
			p.legend.add(family.Name, line, glyph(colour, shapes[0]))
		}
	}
	for i, name := range t.Shapes {
		if slices.ContainsFunc(names.all, func(t tag) bool { return t.Shape == i }) {
			p.legend.add(name, glyph(grey, spotShapes[0][i]))
		}
	}
	p.plot.Add(names)
	return p, nil
}

// fitErrors is fit for values that are tiny or zero. On an axis of logarithms, zero has a line of its own below the rest.
func fitErrors(axis *plot.Axis, errors []float64) (place func(float64) float64) {
	low, high := slices.Min(errors), slices.Max(errors)
	least := high
	for _, e := range errors {
		if e > 0 {
			least = min(least, e)
		}
	}
	if high <= 10*least {
		high = cmp.Or(high, 1)
		axis.Min, axis.Max, axis.Tick.Marker = -0.04*high, 1.15*high, errorTicks{}
		return func(e float64) float64 { return e }
	}
	bottom, top := math.Log10(least), math.Log10(high)
	ticks := errorTicks{logarithmic: true, zero: math.Inf(-1)}
	if low == 0 {
		ticks.zero = math.Floor(bottom) - max(1, math.Round((top-bottom)/8))
		bottom = ticks.zero
	}
	room := 0.1 * (top - bottom)
	axis.Min, axis.Max, axis.Tick.Marker = bottom-room, top+room, ticks
	axis.Label.Text += " (logarithmic)"
	return func(e float64) float64 { return max(math.Log10(e), ticks.zero) }
}

// errorTicks writes small numbers with exponents.
type errorTicks struct {
	logarithmic bool
	zero        float64 // its place among the logarithms
}

// Ticks implements [plot.Ticker].
func (e errorTicks) Ticks(low, high float64) (ticks []plot.Tick) {
	if !e.logarithmic {
		ticks = roundTicks{}.Ticks(0, high)
		for i, t := range ticks {
			ticks[i].Label = fmt.Sprintf("%.3g", t.Value)
		}
		return ticks
	}
	if e.zero >= low {
		ticks, low = append(ticks, plot.Tick{Value: e.zero, Label: "exact"}), e.zero+max(0.9, (high-low)/16)
	}
	const most = 12
	all := logTicks{}.Ticks(low, high)
	for i := 0; i < len(all); i += (len(all) + most - 1) / most {
		ticks = append(ticks, plot.Tick{Value: all[i].Value, Label: fmt.Sprintf("%.0e", math.Pow(10, all[i].Value))})
	}
	return ticks
}
