package reports

import (
	"slices"

	"github.com/fpusim/fpusim/reports/internal/measure"
)

// Product is what came of multiplying a workload's two matrices on a unit.
type Product struct {
	// A Rows by Inner matrix was multiplied by an Inner by Cols one, Terms products to an operation.
	Rows  int `json:"rows"`
	Inner int `json:"inner"`
	Cols  int `json:"cols"`
	Terms int `json:"terms"`
	// Error is the RMS of the results' errors over the RMS of the exact product of the original values.
	// QuantizationError is that of the quantized values' exact product, and SummationError that of the
	// results against it. They leave out results that are Lost or Undefined, and are 0 if none is Compared.
	Error             float64 `json:"error_rms"`
	QuantizationError float64 `json:"quantization_error"`
	SummationError    float64 `json:"summation_error"`
	Compared          int     `json:"compared"`
	// Lost counts the results that are no number though the exact one is, and Undefined
	// those that have a NaN or an infinity among their original values.
	Lost      int `json:"lost"`
	Undefined int `json:"undefined"`
	// Saturated counts the values that were too large for the format, and Vanished those that became zero.
	Saturated int `json:"saturated"`
	Vanished  int `json:"vanished"`
	// AreaPerMultiplyAdd is the area over the multiply-adds that the unit can start in a cycle.
	AreaPerMultiplyAdd float64 `json:"area_per_multiply_add"`
	// EnergyPerMultiplyAdd shares all the energy among the product's own multiply-adds, which padding is not.
	EnergyPerMultiplyAdd float64 `json:"energy_per_multiply_add"`
}

// productOf returns nil for a tally that is not of a product.
func productOf(t *measure.Tally, footprint Footprint) *Product {
	p := t.Product
	if p == nil {
		return nil
	}
	// These are means for a step, which may take two operations.
	steps := float64(max(1, t.Cases)) / float64(len(p.Operations))
	interval, energy := float64(t.Occupied)/steps, t.Energy/steps
	return &Product{
		Rows: p.Rows, Inner: p.Inner, Cols: p.Cols, Terms: p.Terms,
		Error: p.Total, QuantizationError: p.Quantization, SummationError: p.Summation,
		Compared: p.Compared, Lost: p.Lost, Undefined: p.Undefined, Saturated: p.Saturated, Vanished: p.Vanished,
		AreaPerMultiplyAdd:   rounded(footprint.AreaGE * interval / float64(p.Terms)),
		EnergyPerMultiplyAdd: rounded(energy * float64(p.Steps) / float64(p.Inner)),
	}
}

// isWhole reports whether the errors speak for every result that has an exact value.
func (p *Product) isWhole() bool { return p.Lost == 0 && p.Compared > 0 }

// multiplied keeps the rows that are of a product.
func (rs rows) multiplied() rows {
	return slices.DeleteFunc(rs.worked(), func(r Row) bool { return r.Product == nil })
}

// costAxis is a figure by which the rows of products are ranked.
type costAxis struct {
	name, title string
	of          func(Row) float64
}

var energyAxis = costAxis{"energy", "energy per multiply-add, relative", func(r Row) float64 { return r.Product.EnergyPerMultiplyAdd }}

func (rs rows) differInTerms() bool {
	return slices.ContainsFunc(rs, func(r Row) bool { return r.Product.Terms != rs[0].Product.Terms })
}

// areaAxis is the plain area, unless the units differ in the products that an operation takes.
func (rs rows) areaAxis() costAxis {
	if rs.differInTerms() {
		return costAxis{"area", "area per multiply-add per cycle, " + areaAxis, func(r Row) float64 { return r.Product.AreaPerMultiplyAdd }}
	}
	return costAxis{"area", "area, " + areaAxis, func(r Row) float64 { return r.AreaGE }}
}
