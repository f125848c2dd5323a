package reports

import "testing"

func TestTheCheapestIsRightWholeAndAccurateEnough(t *testing.T) {
	design := func(unit string, area, energy, rms float64) Candidate {
		c := Candidate{Product: &Product{Terms: 4, Compared: 1, Error: rms, EnergyPerMultiplyAdd: energy, AreaPerMultiplyAdd: area / 4}}
		c.Unit, c.AreaGE = unit, area
		return c
	}
	wrong, lossy, wide := design("wrong", 1, 1, 0), design("lossy", 2, 1, 0), design("wide", 32, 9, 0.01)
	wrong.Mismatches, lossy.Product.Lost, wide.Product.Terms, wide.Product.AreaPerMultiplyAdd = 1, 1, 64, 0.5
	for _, c := range []struct {
		search Search
		more   []Candidate
		want   string
	}{
		{Search{MaxError: 0.1}, nil, "small"},
		{Search{MaxError: 0.1, ByEnergy: true}, nil, "frugal"},
		{Search{MaxError: 0.1}, []Candidate{wide}, "wide"},
		{Search{MaxError: 0.05, MaxAreaGE: 4}, nil, ""},
		{Search{MaxError: 0.001}, nil, ""},
	} {
		e := Exploration{Designs: append(c.more, design("frugal", 5, 2, 0.02), design("small", 4, 3, 0.1), design("rough", 3, 1, 0.2), lossy, wrong)}
		if c.search.choose(&e); e.Cheapest != c.want {
			t.Errorf("%+v: got %q, want %q", c.search, e.Cheapest, c.want)
		}
	}
}
