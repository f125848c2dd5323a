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

// logTicks marks an axis of logarithms with the numbers themselves.
type logTicks struct{}

// Ticks implements [plot.Ticker].
func (logTicks) Ticks(low, high float64) []plot.Tick {
	var ticks []plot.Tick
	for power := math.Pow(10, math.Floor(low)); math.Log10(power) <= high; power *= 10 {
		for _, multiple := range []float64{1, 2, 5} {
			if at := math.Log10(multiple * power); low <= at && at <= high && (multiple == 1 || high-low < 3) {
				ticks = append(ticks, plot.Tick{Value: at, Label: tick(multiple*power, power).Label})
			}
		}
	}
	return ticks
}

func tick(at, step float64) plot.Tick {
	decimals := max(0, int(math.Ceil(-math.Log10(step)-1e-9)))
	return plot.Tick{Value: at, Label: table.Number(at, decimals).Shown}
}

// fit ranges an axis round some values, and returns where a value goes on it. It
// takes the logarithms itself if they span more than a decade: the library's own
// scale would put the label off centre, and shrink the plot to make room for it.
func fit(axis *plot.Axis, low, high float64) (place func(float64) float64) {
	place = func(x float64) float64 { return x }
	if low > 0 && high > 10*low {
		place, axis.Tick.Marker = math.Log10, logTicks{}
		axis.Label.Text += " (logarithmic)"
	}
	low, high = place(low), place(high)
	room := max(0.1*(high-low), 0.01*math.Abs(high), 1e-3)
	axis.Min, axis.Max = low-room, high+room/2
	return place
}
