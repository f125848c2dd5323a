// Package matmul multiplies matrices on a device's gates, and measures the error against the exact product.
package matmul

import (
	"fmt"
	"math"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/reports/internal/array"
)

// The limits of a product. A result's terms run one after another, so their number has its own.
const (
	MaxMultiplyAdds = 1 << 30
	MaxInner        = 1 << 20
	// Sums of products whose largest lies beyond 2^±maxExponent could leave the float64 in which errors are told.
	maxExponent = 900
)

// Shape is that of a product: Rows by Inner, times Inner by Cols.
type Shape struct{ Rows, Inner, Cols int }

// String returns MxKxN.
func (s Shape) String() string { return fmt.Sprintf("%dx%dx%d", s.Rows, s.Inner, s.Cols) }

// Check refuses a product that is past the limits.
func (s Shape) Check() error {
	switch {
	case s.Inner > MaxInner:
		return fmt.Errorf("a product of %v has %d terms in each result, and may have at most %d", s, s.Inner, MaxInner)
	case float64(s.Rows)*float64(s.Inner)*float64(s.Cols) > MaxMultiplyAdds:
		return fmt.Errorf("a product of %v takes more than the limit of %d multiply-adds, as in 1024x1024x1024; fewer rows or columns tell the error as well", s, MaxMultiplyAdds)
	}
	return nil
}

// Factors are two arrays to multiply, as NumPy's a @ b does.
type Factors struct{ A, B array.Array }

// Alone pairs an array with its transpose: each row's dot product with each row.
func Alone(a array.Array) Factors {
	b := a.Transposed()
	b.Name += ".T"
	return Factors{A: a, B: b}
}

// String names the arrays.
func (f *Factors) String() string { return fmt.Sprintf("%v and %v", f.A, f.B) }

// columns returns the columns of B as rows.
func (f *Factors) columns() array.Array { return f.B.Transposed() }

// Shape returns the product's, or why the arrays have none.
func (f *Factors) Shape() (Shape, error) {
	columns := f.columns()
	if f.A.Cols == columns.Cols {
		return Shape{Rows: f.A.Rows, Inner: f.A.Cols, Cols: columns.Rows}, nil
	}
	advice := ""
	switch {
	case f.A.Cols == f.B.Cols:
		advice = fmt.Sprintf("; %s.T would fit", f.B.Name)
	case f.A.Rows == columns.Cols && !f.A.IsVector:
		advice = fmt.Sprintf("; %s.T would fit", f.A.Name)
	}
	return Shape{}, fmt.Errorf("cannot multiply %v by %v: a row of the first has length %d, and a column of the second %d%s",
		f.A, f.B, f.A.Cols, columns.Cols, advice)
}

// Holds refuses an array with a NaN that a format has no word for.
func Holds(f format.Format, a *array.Array) error {
	if a.FirstNaN != "" && !f.Range().NaNs {
		return fmt.Errorf("%s: this value is NaN, which %s cannot hold; replace it, or choose another format", a.FirstNaN, f.Name())
	}
	return nil
}

func (f *Factors) checkMagnitudes() error {
	a, b := largest(&f.A), largest(&f.B)
	if a == 0 || b == 0 {
		return nil
	}
	if exponent := math.Ilogb(a) + math.Ilogb(b); max(exponent, -exponent) > maxExponent {
		return fmt.Errorf("the largest values of %v are %g and %g, whose product is not between 2^-%d and 2^%[4]d; scale them", f, a, b, maxExponent)
	}
	return nil
}

func largest(a *array.Array) (most float64) {
	for row := range a.Rows {
		for col := range a.Cols {
			if x := math.Abs(a.At(row, col)); x > most && isFinite(x) {
				most = x
			}
		}
	}
	return most
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
