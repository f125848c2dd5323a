package array

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"codeberg.org/sbinet/npyio/npy"
)

// header is what a .npy file says of its array.
type header struct {
	order   string // of the bytes: <, >, = or |
	kind    string // such as f4
	fortran bool
	shape   []int
}

const maxHeaderBytes = 1 << 16

var (
	descrEntry = regexp.MustCompile(`['"]descr['"]\s*:\s*(?:['"]([<>=|]?)([^'"]*)['"]|\[)`)
	orderEntry = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeEntry = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([\d\s,L]*)\)`)
	digits     = regexp.MustCompile(`\d+`)
)

// readHeader does not leave the header to npyio, which allocates whatever length
// a file claims, lacks version 3, and misreads a dictionary that is not spaced as NumPy's own.
func readHeader(r io.Reader) (h header, err error) {
	errCut := errors.New("the file ends inside its header")
	var start struct {
		Magic        [len(npy.Magic)]byte
		Major, Minor uint8
	}
	if binary.Read(r, binary.LittleEndian, &start) != nil {
		return h, errCut
	}
	if start.Major < 1 || start.Major > 3 {
		return h, fmt.Errorf("it is of .npy version %d; fpusim reads versions 1 to 3", start.Major)
	}
	var field [4]byte // version 1 has only the low two
	if _, err := io.ReadFull(r, field[:min(2*start.Major, 4)]); err != nil {
		return h, errCut
	}
	length := binary.LittleEndian.Uint32(field[:])
	if length > maxHeaderBytes {
		return h, fmt.Errorf("its header claims %d bytes, and may have at most %d", length, maxHeaderBytes)
	}
	text := make([]byte, length)
	if _, err := io.ReadFull(r, text); err != nil {
		return h, errCut
	}
	return parseHeader(string(text))
}

func parseHeader(text string) (header, error) {
	descr, order, shape := descrEntry.FindStringSubmatch(text), orderEntry.FindStringSubmatch(text), shapeEntry.FindStringSubmatch(text)
	if descr == nil || order == nil || shape == nil {
		return header{}, fmt.Errorf("its header does not give descr, fortran_order and shape: %.120q", strings.TrimSpace(text))
	}
	h := header{order: descr[1], kind: descr[2], fortran: order[1] == "True"}
	values := 1.0
	for _, number := range digits.FindAllString(shape[1], -1) {
		size, _ := strconv.Atoi(number) // one that is too large gives the largest
		h.shape, values = append(h.shape, size), values*float64(size)
	}
	switch {
	case h.kind == "":
		return h, errors.New("its values are records; save one field of them")
	case decoders[h.kind] == nil:
		return h, fmt.Errorf("its values are of type %.20q, not float16, float32, float64 or integers; save array.astype('float32')", h.order+h.kind)
	case len(h.shape) < 1 || len(h.shape) > 2:
		return h, fmt.Errorf("its shape is (%.80s), but an operand is a vector or a matrix; reshape it to one or two dimensions", shape[1])
	case values == 0:
		return h, fmt.Errorf("its shape is (%.80s), so it holds no values", shape[1])
	case values > MaxValues:
		return h, fmt.Errorf("its shape is (%.80s), but %w", shape[1], errTooMany)
	}
	return h, nil
}

// readNumPy takes memory only as the values arrive, whatever the header promises.
func readNumPy(r io.Reader, name string) (Array, error) {
	h, err := readHeader(r)
	if err != nil {
		return Array{}, err
	}
	a := Array{Name: name, Rows: 1, Cols: h.shape[len(h.shape)-1], IsVector: len(h.shape) == 1, byColumn: h.fortran}
	if !a.IsVector {
		a.Rows = h.shape[0]
	}
	const valuesAtOnce = 1 << 14
	size, total := int(h.kind[1]-'0'), a.Rows*a.Cols
	buffer := make([]byte, size*valuesAtOnce)
	for len(a.values) < total {
		some := buffer[:size*min(valuesAtOnce, total-len(a.values))]
		switch n, err := io.ReadFull(r, some); {
		case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
			whole := len(a.values) + n/size
			return a, fmt.Errorf("the file is cut short at %s: it holds %d of the %d values that its header promises", a.place(whole), whole, total)
		case err != nil:
			return a, err
		}
		if a.values, err = decoders[h.kind](a.values, some, h); err != nil {
			return a, err
		}
	}
	if n, _ := r.Read(buffer[:1]); n > 0 {
		return a, fmt.Errorf("more follows the %d values that its header promises; save one array to a file", total)
	}
	if i := slices.IndexFunc(a.values, math.IsNaN); i >= 0 {
		a.FirstNaN = name + " at " + a.place(i)
	}
	return a, nil
}

// place gives NumPy's index of the file's i-th value.
func (a *Array) place(i int) string {
	switch {
	case a.IsVector:
		return fmt.Sprintf("[%d]", i)
	case a.byColumn:
		return fmt.Sprintf("[%d, %d]", i%a.Rows, i/a.Rows)
	}
	return fmt.Sprintf("[%d, %d]", i/a.Cols, i%a.Cols)
}

// decoders append the values in some bytes, by kind.
var decoders = map[string]func(values []float64, data []byte, h header) ([]float64, error){
	"f2": decodeHalves, "f4": decode[float32], "f8": decode[float64],
	"i1": decode[int8], "i2": decode[int16], "i4": decode[int32], "i8": decode[int64],
	"u1": decode[uint8], "u2": decode[uint16], "u4": decode[uint32], "u8": decode[uint64],
}

type number interface {
	float32 | float64 | int8 | int16 | int32 | int64 | uint8 | uint16 | uint32 | uint64
}

// decode hands npyio the bytes as a vector, under a header in the one form that it reads.
func decode[T number](values []float64, data []byte, h header) ([]float64, error) {
	order := "<"
	if h.order == ">" {
		order = ">"
	}
	numbers := make([]T, len(data)/binary.Size(T(0)))
	text := fmt.Sprintf("{'descr': '%s%s', 'fortran_order': False, 'shape': (%d,), }\n", order, h.kind, len(numbers))
	start := binary.LittleEndian.AppendUint16(append(npy.Magic[:], 1, 0), uint16(len(text)))
	err := npy.Read(io.MultiReader(bytes.NewReader(start), strings.NewReader(text), bytes.NewReader(data)), &numbers)
	for _, n := range numbers {
		values = append(values, float64(n))
	}
	return values, err
}

// decodeHalves reads float16 as bits, since npyio's own gets subnormals wrong.
func decodeHalves(values []float64, data []byte, h header) ([]float64, error) {
	h.kind = "u2"
	first := len(values)
	values, err := decode[uint16](values, data, h)
	for i := first; i < len(values); i++ {
		values[i] = half(int(values[i]))
	}
	return values, err
}

func half(bits int) float64 {
	sign, exponent, fraction := float64(1-2*(bits>>15)), bits>>10&0x1f, float64(bits&0x3ff)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 0x1f:
		return sign * math.Ldexp(0x400+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}
