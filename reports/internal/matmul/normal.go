package matmul

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/reports/internal/array"
)

// Normal is two matrices of values from a normal distribution.
type Normal struct {
	Shape
	Mean, Deviation float64
}

// ParseNormal reads items such as 64x256x64,mean=1,deviation=0.5. With none, it gives the defaults.
func ParseNormal(items string) (Normal, error) {
	n := Normal{Shape: Shape{Rows: 64, Inner: 256, Cols: 64}, Deviation: 1}
	for item := range strings.FieldsFuncSeq(strings.ToLower(strings.ReplaceAll(items, " ", "")), func(r rune) bool { return r == ',' }) {
		key, value, hasKey := strings.Cut(item, "=")
		if !hasKey {
			key, value = "size", item
		}
		var err error
		switch key {
		case "size", "shape":
			n.Shape, err = parseShape(value)
		case "mean":
			n.Mean, err = parseFigure(key, value, -maxFigure)
		case "deviation", "std", "sd", "sigma":
			n.Deviation, err = parseFigure(key, value, 0)
		default:
			err = fmt.Errorf("unknown key %w", &format.ChoiceError{Name: key, Choices: []string{"size", "mean", "deviation"}})
		}
		if err != nil {
			return n, err
		}
	}
	return n, nil
}

// maxFigure keeps every value that is drawn finite.
const maxFigure = 1e100

func parseFigure(key, text string, least float64) (float64, error) {
	if x, err := strconv.ParseFloat(text, 64); err == nil && least <= x && x <= maxFigure {
		return x, nil
	}
	return 0, fmt.Errorf("%s is %q; give a number from %g to %g", key, text, least, maxFigure)
}

func parseShape(text string) (Shape, error) {
	parts := strings.Split(strings.ReplaceAll(text, "×", "x"), "x")
	if len(parts) == 1 {
		parts = []string{text, text, text}
	}
	var sizes [3]int
	for i, part := range parts {
		size, err := strconv.Atoi(part)
		if err != nil || size < 1 || len(parts) != len(sizes) {
			return Shape{}, fmt.Errorf("the size is %q; give MxKxN for an MxK matrix times a KxN one, such as 64x256x64, or one number for all three", text)
		}
		sizes[i] = size
	}
	s := Shape{Rows: sizes[0], Inner: sizes[1], Cols: sizes[2]}
	if err := s.Check(); err != nil {
		return s, err
	}
	if max(s.Rows, s.Cols)*s.Inner > array.MaxValues {
		return s, fmt.Errorf("the size is %v, but an array may hold at most %d values, as in 4096x4096", s, array.MaxValues)
	}
	return s, nil
}

// String describes the distribution.
func (n Normal) String() string {
	return fmt.Sprintf("normal with mean %g and deviation %g", n.Mean, n.Deviation)
}

// Value draws one.
func (n Normal) Value(dice *rand.Rand) float64 {
	return n.Mean + float64(n.Deviation*dice.NormFloat64()) // the conversion keeps any processor from fusing the two
}

// Draw returns the matrices of a seed.
func (n Normal) Draw(seed uint64) *Factors {
	dice := rand.New(rand.NewPCG(seed, 0))
	matrix := func(name string, rows, cols int) array.Array {
		values := make([]float64, rows*cols)
		for i := range values {
			values[i] = n.Value(dice)
		}
		return array.New(name, rows, cols, values)
	}
	return &Factors{A: matrix("a", n.Rows, n.Inner), B: matrix("b", n.Inner, n.Cols)}
}
