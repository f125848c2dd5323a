// Package array reads vectors and matrices of numbers from NumPy's .npy files and from CSV.
package array

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"codeberg.org/sbinet/npyio/npy"
)

// MaxValues is the most that an array may hold: 4,096 by 4,096.
const MaxValues = 1 << 24

var errTooMany = fmt.Errorf("an array may hold at most %d values, as in 4096x4096; take a part of it", MaxValues)

// Array is a matrix, or a vector, which is held as one row.
type Array struct {
	Name       string
	Rows, Cols int
	IsVector   bool
	// FirstNaN is the file and the place of the first NaN, or empty if there is none.
	FirstNaN string

	values []float64
	// byColumn says that the values go down each column, and not along each row.
	byColumn bool
}

// New returns a matrix of the values, which go along each row.
func New(name string, rows, cols int, values []float64) Array {
	return Array{Name: name, Rows: rows, Cols: cols, values: values}
}

// At returns a value.
func (a *Array) At(row, col int) float64 {
	if a.byColumn {
		return a.values[col*a.Rows+row]
	}
	return a.values[row*a.Cols+col]
}

// Transposed exchanges rows and columns. A vector stays as it is.
func (a Array) Transposed() Array {
	if !a.IsVector {
		a.Rows, a.Cols, a.byColumn = a.Cols, a.Rows, !a.byColumn
	}
	return a
}

// String gives the name and the shape.
func (a Array) String() string {
	if a.IsVector {
		return fmt.Sprintf("%s (a vector of %d)", a.Name, a.Cols)
	}
	return fmt.Sprintf("%s (%dx%d)", a.Name, a.Rows, a.Cols)
}

// Open reads a file.
func Open(path string) (Array, error) {
	file, err := os.Open(path)
	if err != nil {
		return Array{}, fmt.Errorf("cannot read %s: %w", path, errors.Unwrap(err))
	}
	defer func() { _ = file.Close() }() // it was only read
	return Read(file, path)
}

// Read tells .npy from CSV by how the file starts.
func Read(r io.Reader, name string) (Array, error) {
	in := bufio.NewReaderSize(r, 1<<16)
	start, err := in.Peek(len(npy.Magic))
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return Array{}, fmt.Errorf("cannot read %s: %w", name, failure.Err)
	}
	switch {
	case len(start) > 0 && bytes.HasPrefix(npy.Magic[:], start):
		a, err := readNumPy(in, name)
		if err != nil {
			return a, fmt.Errorf("%s: %w", name, err)
		}
		return a, nil
	case bytes.HasPrefix(start, []byte("PK\x03\x04")):
		return Array{}, fmt.Errorf("%s is a zip archive, as .npz, .pt and .xlsx files are; save each array as .npy or CSV", name)
	}
	return readCSV(in, name)
}
