package chart

import (
	"cmp"
	"image/color"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg/draw"
)

// Series is a named set of points.
type Series struct {
	Name   string
	Points plotter.XYs
}

func (s Series) sorted() plotter.XYs {
	return slices.SortedStableFunc(slices.Values(s.Points), func(a, b plotter.XY) int {
		return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y))
	})
}

// Lines joins the points of each series from left to right.
type Lines struct {
	Frame
	Series []Series
}

func (l Lines) panel() (panel, error) {
	p := panel{plot: l.plot(true, true), height: plotHeight}
	for i, series := range l.Series {
		line, points, err := plotter.NewLinePoints(series.sorted())
		if err != nil {
			return panel{}, err
		}
		line.Color, line.Width, line.Dashes = palette[i%MaxSeries], 1.6, plotutil.Dashes(i/MaxSeries)
		points.GlyphStyle = draw.GlyphStyle{Color: line.Color, Radius: 3.2, Shape: solidShapes[i%len(solidShapes)]}
		p.plot.Add(line, points)
		p.legend.add(series.Name, line, points)
	}
	p.plot.X.Tick.Marker = roundTicks{whole: true}
	p.plot.X.Min, p.plot.X.Max = 0, 1.04*p.plot.X.Max
	p.plot.Y.Min, p.plot.Y.Max = 0, max(1, 1.06*p.plot.Y.Max)
	return p, nil
}

var solidShapes = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.CrossGlyph{}}

// Histogram shows how often each whole number occurs. Series are see-through, so all of them show.
type Histogram struct {
	Frame
	Series []Series
}

func (h Histogram) panel() (panel, error) {
	p := panel{plot: h.plot(false, true), height: 0.8 * plotHeight}
	for i, series := range h.Series {
		outline, err := plotter.NewPolygon(steps(series.sorted()))
		if err != nil {
			return panel{}, err
		}
		fill := color.NRGBAModel.Convert(palette[i%MaxSeries]).(color.NRGBA)
		fill.A = 0x70
		outline.Color = fill
		outline.LineStyle = draw.LineStyle{Color: palette[i%MaxSeries], Width: 1.2, Dashes: plotutil.Dashes(i / MaxSeries)}
		p.plot.Add(outline)
		p.legend.add(series.Name, outline)
	}
	p.plot.X.Tick.Marker = roundTicks{whole: true}
	p.plot.X.Min, p.plot.X.Max = min(0, p.plot.X.Min), 1.04*p.plot.X.Max+1
	p.plot.Y.Min, p.plot.Y.Max = 0, 1.06*p.plot.Y.Max
	return p, nil
}

// steps outlines a column of width one at each point.
func steps(points plotter.XYs) plotter.XYs {
	var outline plotter.XYs
	for i, at := range points {
		left, right := at.X-0.5, at.X+0.5
		if i == 0 || points[i-1].X < at.X-1 {
			outline = append(outline, plotter.XY{X: left})
		}
		outline = append(outline, plotter.XY{X: left, Y: at.Y}, plotter.XY{X: right, Y: at.Y})
		if i == len(points)-1 || points[i+1].X > at.X+1 {
			outline = append(outline, plotter.XY{X: right})
		}
	}
	return outline
}
