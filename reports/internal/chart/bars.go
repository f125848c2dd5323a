package chart

import (
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Bars lie on their side, so that long names stay level and apart.
type Bars struct {
	Frame
	Groups []string
	// Series has a bar in each group. Beyond [MaxSeries] they are grey.
	Series []BarSeries
	// Stacked puts a group's bars end to end; only the last series' labels show.
	Stacked bool
}

// BarSeries is the bars of one colour: a length and a label for each group.
type BarSeries struct {
	Name    string
	Lengths []float64
	Labels  []string
}

// NewSeries returns a series with an empty bar in each group.
func (b Bars) NewSeries(name string) BarSeries {
	return BarSeries{Name: name, Lengths: make([]float64, len(b.Groups)), Labels: make([]string, len(b.Groups))}
}

const (
	barWidth  = 13
	barsFrame = 62 // the title and the axis
)

func (b Bars) panel() (panel, error) {
	abreast := len(b.Series)
	if b.Stacked {
		abreast = 1
	}
	p := panel{plot: b.plot(true, false), names: b.Groups}
	p.height = barsFrame + vg.Length(len(b.Groups)*(abreast*barWidth+10))

	var below *plotter.BarChart
	ends := make(plotter.XYs, len(b.Groups))
	for i, series := range b.Series {
		bars, err := plotter.NewBarChart(plotter.Values(series.Lengths), barWidth-1)
		if err != nil {
			return panel{}, err
		}
		bars.Horizontal, bars.Color, bars.LineStyle.Width = true, grey, 0
		switch {
		case len(b.Series) == 1:
			bars.Color = slate
		case i < MaxSeries:
			bars.Color = palette[i]
		}
		bars.LineStyle.Color = bars.Color
		switch {
		case !b.Stacked:
			bars.Offset = (vg.Length(abreast-1)/2 - vg.Length(i)) * barWidth
			clear(ends)
		case below != nil:
			bars.StackOn(below)
		}
		below = bars
		p.plot.Add(unpadded{bars, bars})
		if len(b.Series) > 1 || b.Stacked {
			p.legend.add(series.Name, bars)
		}
		for group, length := range series.Lengths {
			ends[group] = plotter.XY{X: ends[group].X + length, Y: float64(group)}
		}
		if !b.Stacked || i == len(b.Series)-1 {
			labels, err := endLabels(ends, series.Labels, bars.Offset)
			if err != nil {
				return panel{}, err
			}
			p.plot.Add(unpadded{labels, labels})
		}
	}
	p.plot.NominalY(b.Groups...)
	p.plot.Y.Scale, p.plot.Y.Padding = plot.InvertedScale{Normalizer: plot.LinearScale{}}, margin/2
	p.plot.Y.Min, p.plot.Y.Max = -0.5, float64(len(b.Groups))-0.5
	p.plot.X.Min, p.plot.X.Max = 0, max(1, 1.14*p.plot.X.Max) // room for the labels
	return p, nil
}

// unpadded hides a plotter's glyph boxes, for which the axes' ranges already leave room.
type unpadded struct {
	plot.Plotter
	plot.DataRanger
}

func endLabels(ends plotter.XYs, texts []string, offset vg.Length) (*plotter.Labels, error) {
	labels, err := plotter.NewLabels(plotter.XYLabels{XYs: ends, Labels: texts})
	if err != nil {
		return nil, err
	}
	label := style(fontSize - 1)
	label.YAlign = draw.YCenter
	labels.TextStyle, labels.Offset = slices.Repeat([]draw.TextStyle{label}, len(texts)), vg.Point{X: 4, Y: offset + lift}
	return labels, nil
}
