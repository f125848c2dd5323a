package chart

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Scatter numbers the points of its front, and spells their names out in the legend.
type Scatter struct {
	Frame
	// Front is a staircase through the best points, from left to right. Names has one for each.
	Front Series
	Names []string
	// Rest are drawn faintly.
	Rest []Series
}

const dotRadius = 3.2

var faintShapes = []draw.GlyphDrawer{draw.RingGlyph{}, draw.CrossGlyph{}, draw.PlusGlyph{}}

func (s Scatter) panel() (panel, error) {
	p := panel{plot: s.plot(true, true), height: 1.25 * plotHeight}
	all := s.Front.Points
	for _, series := range s.Rest {
		all = slices.Concat(all, series.Points)
	}
	left, right, bottom, top := plotter.XYRange(all)
	x, y := fit(&p.plot.X, left, right), fit(&p.plot.Y, bottom, top)
	placed := func(points plotter.XYs) (places plotter.XYs) {
		for _, point := range points {
			places = append(places, plotter.XY{X: x(point.X), Y: y(point.Y)})
		}
		return places
	}

	for i, series := range s.Rest {
		if len(series.Points) == 0 {
			continue
		}
		dots, err := plotter.NewScatter(placed(series.Points))
		if err != nil {
			return panel{}, err
		}
		dots.GlyphStyle = draw.GlyphStyle{Color: rgb(0x888888), Radius: dotRadius - 0.6, Shape: faintShapes[i%len(faintShapes)]}
		p.plot.Add(dots)
		p.legend.add(series.Name, dots)
	}
	if len(s.Front.Points) == 0 {
		return p, nil
	}
	front := placed(s.Front.Points)
	stairs, dots, err := plotter.NewLinePoints(front)
	if err != nil {
		return panel{}, err
	}
	stairs.StepStyle, stairs.Color, stairs.Width = plotter.PostStep, palette[1], 1.6
	dots.GlyphStyle = draw.GlyphStyle{Color: palette[0], Radius: dotRadius, Shape: draw.CircleGlyph{}}
	p.plot.Add(stairs, dots, numbers(front))
	p.legend.add(s.Front.Name, stairs)
	for i, name := range s.Names {
		p.legend.add(fmt.Sprintf("%d  %s", i+1, name), dots)
	}
	return p, nil
}

// numbers labels places from 1, each where it covers no place and no other label.
type numbers plotter.XYs

// Plot implements [plot.Plotter].
func (n numbers) Plot(c draw.Canvas, p *plot.Plot) {
	label := style(fontSize)
	label.XAlign, label.YAlign = draw.XCenter, draw.YCenter
	x, y := p.Transforms(&c)
	var taken []vg.Rectangle
	for _, place := range n {
		taken = append(taken, around(vg.Point{X: x(place.X), Y: y(place.Y)}, vg.Point{X: dotRadius, Y: dotRadius}))
	}
	for i, place := range n {
		text, dot := strconv.Itoa(i+1), vg.Point{X: x(place.X), Y: y(place.Y)}
		half := vg.Point{X: label.Width(text)/2 + 1, Y: fontSize / 2}
		at := freePlace(dot, half, taken, c)
		taken = append(taken, around(at, half))
		away := at.Sub(dot)
		if distance := vg.Length(math.Hypot(float64(away.X), float64(away.Y))); distance > 1.2*nearest {
			c.StrokeLines(draw.LineStyle{Color: palette[0], Width: 0.4}, []vg.Point{dot, at.Sub(away.Scale(0.6 * nearest / distance))})
		}
		c.FillText(label, at.Add(vg.Point{Y: lift}), text)
	}
}

const nearest = 11

// freePlace searches ever further down and left, where a Pareto front leaves room.
func freePlace(dot, half vg.Point, taken []vg.Rectangle, c draw.Canvas) vg.Point {
	for radius := vg.Length(nearest); radius < c.Size().X; radius += nearest / 2 {
		for _, degrees := range []float64{225, 205, 245, 180, 270} {
			sin, cos := math.Sincos(degrees * math.Pi / 180)
			at := dot.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(radius))
			box := around(at, half)
			if c.Contains(box.Min) && c.Contains(box.Max) && !slices.ContainsFunc(taken, func(r vg.Rectangle) bool { return overlap(r, box) }) {
				return at
			}
		}
	}
	return dot
}

func around(centre, half vg.Point) vg.Rectangle {
	return vg.Rectangle{Min: centre.Sub(half), Max: centre.Add(half)}
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}
