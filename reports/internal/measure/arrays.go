package measure

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/reports/internal/array"
	"github.com/fpusim/fpusim/reports/internal/matmul"
	"github.com/fpusim/fpusim/reports/internal/quantize"
)

// matrices are operands that can be multiplied: drawn from a normal distribution, or read from files.
type matrices struct {
	normal matmul.Normal
	files  []string

	// Those that are drawn are kept for the next device, with their seed.
	mutex   sync.Mutex
	factors *matmul.Factors
	seed    uint64
}

func (m *matrices) of(seed uint64) *matmul.Factors {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if len(m.files) == 0 && (m.factors == nil || m.seed != seed) {
		m.factors, m.seed = m.normal.Draw(seed), seed
	}
	return m.factors
}

// transposeMark follows a file's name to exchange its rows and columns.
const transposeMark = ".T"

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

// namesFiles reports whether operands are meant as files, be those there or not.
func namesFiles(text string) bool {
	if _, known, _ := parseDistribution(text); known {
		return false
	}
	return exists(text) || slices.ContainsFunc(strings.Split(text, ","), func(path string) bool {
		extension := strings.ToLower(filepath.Ext(strings.TrimSuffix(strings.TrimSpace(path), transposeMark)))
		return exists(path) || strings.ContainsAny(path, `/\`) || slices.Contains([]string{".npy", ".npz", ".csv", ".tsv", ".txt"}, extension)
	})
}

// splitPaths cuts a list at its commas, but for those in the name of a file that is there.
func splitPaths(text string) []string {
	isThere := func(path string) bool { return exists(path) || exists(strings.TrimSuffix(path, transposeMark)) }
	if isThere(text) {
		return []string{text}
	}
	for i, letter := range text {
		if letter == ',' && isThere(text[:i]) && isThere(text[i+1:]) {
			return []string{text[:i], text[i+1:]}
		}
	}
	paths := strings.Split(text, ",")
	for i := range paths {
		paths[i] = strings.TrimSpace(paths[i])
	}
	return paths
}

func readArrays(text string) (Operands, error) {
	paths := splitPaths(text)
	if len(paths) > 2 || slices.Contains(paths, "") {
		return Operands{}, fmt.Errorf("the operands are %q; give one file or two, as in a.npy,b.npy", text)
	}
	m := &matrices{}
	var arrays []array.Array
	for _, written := range paths {
		path := written
		if !exists(path) {
			path = strings.TrimSuffix(path, transposeMark)
		}
		a, err := array.Open(path)
		if err != nil {
			return Operands{}, err
		}
		if path != written {
			a = a.Transposed()
			a.Name = written
		}
		m.files, arrays = append(m.files, path), append(arrays, a)
	}
	factors := matmul.Alone(arrays[0])
	if len(arrays) == 2 {
		factors.B = arrays[1]
	}
	m.factors = &factors
	// Arrays of one shape will do for operations on pairs of values.
	if _, err := factors.Shape(); err != nil && (factors.A.Rows != factors.B.Rows || factors.A.Cols != factors.B.Cols) {
		return Operands{}, err
	}
	return Operands{kind: fromFiles, matrices: m}, nil
}

// Files lists those that the operands were read from.
func (o Operands) Files() []string {
	if o.matrices == nil {
		return nil
	}
	return slices.Clone(o.matrices.files)
}

// value returns an operand of one of count cases, which are spread evenly over the arrays' rows. The
// operands take turns between the two arrays, and those that share an array take values that follow each other.
func (m *matrices) value(f format.Format, operand, index, count int) (float64, error) {
	a := &m.factors.A
	if operand%len(m.files) == 1 {
		a = &m.factors.B
	}
	size := a.Rows * a.Cols
	at := (index*size/count + operand/len(m.files)) % size
	return a.At(at/a.Cols, at%a.Cols), matmul.Holds(f, a)
}

// quantizers keeps one for each format that has been asked for.
type quantizers map[format.Format]*quantize.Quantizer

func (qs quantizers) word(f format.Format, x float64) format.Word {
	if qs[f] == nil {
		qs[f] = quantize.New(f)
	}
	word, _ := qs[f].Word(x)
	return word
}
