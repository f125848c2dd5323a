package array

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fpusim/fpusim/datapath/format"
)

func npyFile(dictionary string, data []byte) string {
	return "\x93NUMPY\x01\x00" + string(binary.LittleEndian.AppendUint16(nil, uint16(len(dictionary)+1))) + dictionary + "\n" + string(data)
}

func npyOf[T number](descr, fortran, shape string, values ...T) string {
	var order binary.ByteOrder = binary.LittleEndian
	if descr[0] == '>' {
		order = binary.BigEndian
	}
	data, _ := binary.Append(nil, order, values)
	return npyFile(fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }", descr, fortran, shape), data)
}

// shown returns an array's rows, or the error of reading it.
func shown(file string) string {
	a, err := Read(strings.NewReader(file), "f")
	if err != nil {
		return err.Error()
	}
	rows := make([][]float64, a.Rows)
	for row := range rows {
		for col := range a.Cols {
			rows[row] = append(rows[row], a.At(row, col))
		}
	}
	return strings.TrimSpace(fmt.Sprint(a, " ", rows, " ", a.FirstNaN))
}

func TestEveryFormOfAMatrixReadsAlike(t *testing.T) {
	data, _ := binary.Append(nil, binary.LittleEndian, []float32{1, -2, 0.5, 4, 5, 6})
	const dictionary = `{"shape":(2,3),"fortran_order":False,"descr":"<f4"}`
	for _, file := range []string{
		npyOf[float64]("<f8", "False", "2, 3", 1, -2, 0.5, 4, 5, 6),
		npyOf[float64](">f8", "True", "2, 3", 1, 4, -2, 5, 0.5, 6),
		npyOf[float32](">f4", "False", "2L, 3L", 1, -2, 0.5, 4, 5, 6),
		npyOf[uint16]("<f2", "True", "2, 3", 0x3c00, 0x4400, 0xc000, 0x4500, 0x3800, 0x4600),
		npyOf[uint16](">f2", "False", "2, 3", 0x3c00, 0xc000, 0x3800, 0x4400, 0x4500, 0x4600),
		npyFile(dictionary, data),
		"\x93NUMPY\x03\x00" + string(binary.LittleEndian.AppendUint32(nil, uint32(len(dictionary)))) + dictionary + string(data),
		"1,-2,0.5\n4,5,6\n",
		"\ufeff1, \u22122, .5,\r\n\r\n4, +5, 6e0,\r\n,,,",
		"sep=;\rx;y;z\r1;-2;0,5\r4;5;6\r",
		"# weights\n1.0e+00 -2  0.5\n 4 5 6",
		"\"1\"\t\"-2\"\t\"0.5\"\n4\t5\t6\n",
		",0,1,2\n0,1,-2,0.5\n1,4,5,6\n",
	} {
		if got := shown(file); got != "f (2x3) [[1 -2 0.5] [4 5 6]]" {
			t.Errorf("%q: got %s", file, got)
		}
	}
}

func TestShapesAndFaultsAreToldWithTheirPlace(t *testing.T) {
	for _, c := range []struct{ file, want string }{
		{"1\n2\n", "f (a vector of 2) [[1 2]]"},
		{npyOf[int8]("|i1", "False", "2,", -1, 2), "f (a vector of 2) [[-1 2]]"},
		{npyOf("<f8", "True", "2, 2", 1, math.NaN(), 3, 4), "f at [1, 0]"},
		{"1,2\n\n3,nan\n", "f:3: column 2"},
		{"1,2\n3\n", "f:2: this row's length is 1, but that of line 1 is 2"},
		{"1,2,3\n4,,6\n", "f:2: column 2: the value is missing"},
		{"1.o\n2\n", `f:1: column 1: "1.o" is not a number`},
		{"#DIV/0!,2\n3,4\n", `f:1: column 1: "#DIV/0!" is not a number`},
		{"n/a\n2\n", `f:1: column 1: "n/a" is not a number`},
		{"1\n\"\"\n3\n", "f:2: the value is missing"},
		{"1,1e999\n", "f:1: column 2: 1e999 is beyond"},
		{"1,234\t2\n", "f:1: column 1: \"1,234\" may have a decimal mark or a thousands separator"},
		{"0,1\n0.5,2\n", "f:1: 0, 1, ... may be values or the names of columns"},
		{"x,y\n", "f: it holds no numbers"},
		{"1,\x00,2,3\x01\n", "f:1: it is neither .npy nor CSV"},
		{"PK\x03\x04", "zip archive"},
		{npyOf[float32]("<f4", "False", "2, 2", 1, 2, 3), "f: the file is cut short at [1, 1]: it holds 3 of the 4 values"},
		{npyOf[float32]("<f4", "False", "2,", 1, 2, 3), "more follows the 2 values"},
		{npyOf[float32]("<f4", "False", "4294967296, 4294967296"), "at most 16777216 values"},
		{npyOf[float32]("<f4", "False", "0, 3"), "holds no values"},
		{npyOf[float32]("<f4", "False", "1, 1, 1", 1), "one or two dimensions"},
		{npyOf[float32]("<c8", "False", "1,", 1, 2), `of type "<c8"`},
		{"\x93NUMPY\x02\x00\xff\xff\xff\xff", "claims 4294967295 bytes"},
		{"\x93NUM", "ends inside its header"},
	} {
		if got := shown(c.file); !strings.Contains(got, c.want) {
			t.Errorf("%q: got %s, want %s", c.file, got, c.want)
		}
	}
}

func TestAHeadersSizeTakesNoMemory(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	got := shown(npyOf[float64]("<f8", "False", "4096, 4096", 1))
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 4<<20 || !strings.Contains(got, "cut short") {
		t.Errorf("%d bytes were taken for: %s", after.TotalAlloc-before.TotalAlloc, got)
	}
}

func TestEveryHalfIsWhatBinary16Says(t *testing.T) {
	for bits := range 1 << 16 {
		v, got := format.Binary16.Value(format.Word{uint64(bits)}), half(bits)
		if v.Class != format.Finite {
			if math.IsInf(got, 0) != (v.Class == format.Infinite) || math.IsNaN(got) == (v.Class == format.Infinite) {
				t.Fatalf("%#x: got %v", bits, got)
			}
		} else if math.Abs(got) != math.Ldexp(float64(v.Coefficient.Int64()), int(v.Exponent)) || math.Signbit(got) != v.Negative {
			t.Fatalf("%#x: got %v", bits, got)
		}
	}
}

func TestADamagedFileIsReadWholeOrRefused(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		file := []byte(rapid.SampledFrom([]string{npyOf[float32]("<f4", "True", "2, 2", 1, 2, 3, 4), ",0,1\n0,\"1\",2.5\n1,3,4\n"}).Draw(t, "file"))
		file[rapid.IntRange(0, len(file)-1).Draw(t, "place")] = rapid.Byte().Draw(t, "byte")
		file = file[:len(file)-rapid.IntRange(0, len(file)).Draw(t, "cut")]
		if a, err := Read(bytes.NewReader(file), "f"); err == nil && (a.Rows*a.Cols != len(a.values) || len(a.values) == 0) {
			t.Fatalf("%v has %d values", a, len(a.values))
		}
	})
}
