package chart

import (
	"math"

	"gonum.org/v1/plot"

	"github.com/fpusim/fpusim/reports/internal/table"
)

// roundTicks marks an axis at multiples of 1, 2 or 5 times a power of ten.
type roundTicks struct{ whole bool }

// Ticks implements [plot.Ticker].
func (r roundTicks) Ticks(low, high float64) []plot.Tick {
	const most = 8
	power := math.Pow(10, math.Floor(math.Log10((high-low)/most)))
	step := power
	for _, multiple := range []float64{2, 5, 10} {
		if (high-low)/step > most {
			step = multiple * power
		}
	}
	if r.whole {
		step = max(step, 1)
	}
	var ticks []plot.Tick
	for i := math.Ceil(low / step); i*step <= high; i++ {
		ticks = append(ticks, tick(i*step, step))
	}
	return ticks
}

// logTicks marks a logarithmic axis in plain numbers.
type logTicks struct{}

// Ticks implements [plot.Ticker].
func (logTicks) Ticks(low, high float64) []plot.Tick {
	var ticks []plot.Tick
	for power := math.Pow(10, math.Floor(math.Log10(low))); power <= high; power *= 10 {
		for _, multiple := range []float64{1, 2, 5} {
			if at := multiple * power; low <= at && at <= high && (multiple == 1 || high/low < 1000) {
				ticks = append(ticks, tick(at, at))
			}
		}
	}
	return ticks
}

func tick(at, step float64) plot.Tick {
	decimals := max(0, int(math.Ceil(-math.Log10(step)-1e-9)))
	return plot.Tick{Value: at, Label: table.Number(at, decimals).Shown}
}

// fit leaves room round the data, on a logarithmic scale if it spans more than a decade.
func fit(axis *plot.Axis) {
	if axis.Min > 0 && axis.Max > 10*axis.Min {
		room := math.Pow(axis.Max/axis.Min, 0.06)
		axis.Min, axis.Max = axis.Min/room, axis.Max*room
		axis.Scale, axis.Tick.Marker = plot.LogScale{}, logTicks{}
		axis.Label.Text += ", logarithmic"
		return
	}
	room := max(0.06*(axis.Max-axis.Min), 0.02*axis.Max)
	axis.Min, axis.Max = max(0, axis.Min-room), axis.Max+room
}
