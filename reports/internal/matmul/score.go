package matmul

import (
	"cmp"
	"math"
	"math/big"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/reports/internal/exact"
	"github.com/fpusim/fpusim/reports/internal/quantize"
)

// Errors compare the results with exact products.
type Errors struct {
	// Compared counts the results that are in the errors. Lost are those that are no number though the
	// exact one is, and Undefined those that have a NaN or an infinity among their original values.
	Compared, Lost, Undefined int
	// Total, Quantization and Summation are norms of differences over the norm of the exact product. They take the
	// original values to the results, those to the quantized values, and the quantized values to the results.
	Total, Quantization, Summation float64
	// Mean and Max are of each result's own relative error, where its exact value is not zero or is met.
	// Missed counts the others.
	Mean, Max float64
	Missed    int
}

// difference is a result's exact value, and by how much the result exceeds it.
type difference struct{ exact, excess float64 }

// scorer sums the errors of results.
type scorer struct {
	Errors
	format    format.Format
	quantizer *quantize.Quantizer
	sum       exact.Sum
	// The norms of the exact products.
	original, quantized float64
}

// add takes the result of two vectors' dot product.
func (s *scorer) add(a, b *vector, result format.Word) {
	if !a.isFinite || !b.isFinite {
		s.Undefined++
		return
	}
	compare := s.inFloat64
	if len(a.fractions) > 0 {
		compare = s.inFractions
	}
	original, quantized, isNumber := compare(a, b, result)
	if !isNumber || !isFinite(original.excess) {
		s.Lost++
		return
	}
	s.Compared++
	s.original, s.quantized = math.Hypot(s.original, original.exact), math.Hypot(s.quantized, quantized.exact)
	s.Total, s.Summation = math.Hypot(s.Total, original.excess), math.Hypot(s.Summation, quantized.excess)
	s.Quantization = math.Hypot(s.Quantization, original.excess-quantized.excess)
	if relative := math.Abs(ratio(original.excess, original.exact)); isFinite(relative) {
		s.Mean, s.Max = s.Mean+(relative-s.Mean)/float64(s.Compared-s.Missed), max(s.Max, relative)
	} else {
		s.Missed++
	}
}

func (s *scorer) inFloat64(a, b *vector, result format.Word) (original, quantized difference, isNumber bool) {
	value := s.quantizer.Float64(result[0])
	if math.IsNaN(value) {
		return original, quantized, false
	}
	from := func(xs, ys []float64) (d difference) {
		s.sum.Reset()
		s.sum.AddDot(xs, ys)
		d.exact = s.sum.Float64()
		s.sum.AddProduct(value, -1)
		d.excess = -s.sum.Float64()
		return d
	}
	return from(a.original, b.original), from(a.quantized, b.quantized), true
}

func (s *scorer) inFractions(a, b *vector, result format.Word) (original, quantized difference, isNumber bool) {
	value := exact.Rational(s.format.Value(result))
	if value == nil {
		return original, quantized, false
	}
	from := func(sum *big.Rat) (d difference) {
		d.exact, _ = sum.Float64()
		d.excess, _ = sum.Sub(value, sum).Float64()
		return d
	}
	s.sum.Reset()
	s.sum.AddDot(a.original, b.original)
	return from(s.sum.Rational()), from(exact.DotOfFractions(a.fractions, b.fractions)), true
}

// errors turns the sums into relative errors.
func (s *scorer) errors() Errors {
	e := s.Errors
	e.Total, e.Quantization = ratio(e.Total, s.original), ratio(e.Quantization, s.original)
	e.Summation = ratio(e.Summation, cmp.Or(s.quantized, s.original))
	if !isFinite(e.Total + e.Quantization + e.Summation) {
		return Errors{Lost: e.Lost + e.Compared, Undefined: e.Undefined} // they miss a product that is all zeros
	}
	return e
}

func ratio(part, whole float64) float64 {
	if part == 0 {
		return 0
	}
	return part / whole
}
