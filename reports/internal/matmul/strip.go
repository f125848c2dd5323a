package matmul

import (
	"math"
	"math/big"
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/reports/internal/array"
	"github.com/fpusim/fpusim/reports/internal/exact"
	"github.com/fpusim/fpusim/reports/internal/quantize"
)

// strip is some rows of A, or some columns of B, quantized for a device.
type strip struct {
	matrix    array.Array // whose rows are the vectors
	format    format.Format
	quantizer *quantize.Quantizer
	// length is a vector's with its padding, and block that of a run with one scale.
	length, block int
	flushes       bool
	// usesFractions says that the quantized values are kept as fractions, and not as float64.
	usesFractions bool

	first   int
	vectors []vector
	// words and scales are laid out as the gates take them: by place in a vector, then by limb, then by vector.
	words, scales []uint64

	// saturated and vanished count values of the vectors before counted.
	saturated, vanished, counted int
}

// vector is one row or column, before and after it is quantized.
type vector struct {
	original, quantized []float64
	fractions           []*big.Rat
	isFinite            bool
}

// load quantizes count vectors, unless it holds them already.
func (s *strip) load(first, count int) {
	if first == s.first && count == len(s.vectors) {
		return
	}
	s.first, s.vectors = first, resized(s.vectors, count)
	s.words = resized(s.words, s.length*limbs(s.format)*count)
	if s.block > 0 {
		s.scales = resized(s.scales, (s.length+s.block-1)/s.block*count)
	}
	for i := range s.vectors {
		s.loadVector(i)
	}
	s.counted = max(s.counted, first+count)
}

func (s *strip) loadVector(i int) {
	v := &s.vectors[i]
	v.original, v.quantized, v.fractions, v.isFinite = resized(v.original, s.length), v.quantized[:0], v.fractions[:0], true
	clear(v.original)
	for k := range s.matrix.Cols {
		v.original[k] = s.matrix.At(s.first+i, k)
	}
	scale, count, width := 0, len(s.vectors), limbs(s.format)
	for k, x := range v.original {
		if s.block > 0 && k%s.block == 0 {
			scale = s.quantizer.Scale(v.original[k:min(k+s.block, s.length)])
			s.scales[k/s.block*count+i] = uint64(scale + quantize.ScaleBias)
		}
		word, fate := s.quantizer.Word(math.Ldexp(x, -scale))
		for limb := range width {
			s.words[(k*width+limb)*count+i] = word[limb]
		}
		if s.flushes && s.quantizer.IsSubnormal(word) {
			word, fate = format.Word{}, quantize.Vanished // as the gates will read it
		}
		if s.usesFractions {
			value := s.format.Value(word)
			value.Exponent += int64(scale)
			v.fractions = append(v.fractions, exact.Rational(value))
		} else {
			v.quantized = append(v.quantized, math.Ldexp(s.quantizer.Float64(word[0]), scale))
		}
		v.isFinite = v.isFinite && isFinite(x)
		switch {
		case s.first+i < s.counted:
		case fate == quantize.Saturated:
			s.saturated++
		case fate == quantize.Vanished:
			s.vanished++
		}
	}
}

// wordsAt returns each vector's word at a place.
func (s *strip) wordsAt(k int) []uint64 {
	size := limbs(s.format) * len(s.vectors)
	return s.words[k*size:][:size]
}

// scalesAt returns each vector's scale at a place.
func (s *strip) scalesAt(k int) []uint64 {
	return s.scales[k/s.block*len(s.vectors):][:len(s.vectors)]
}

// resized keeps what a slice has room for.
func resized[T any](items []T, n int) []T {
	return slices.Grow(items[:cap(items)], max(0, n-cap(items)))[:n]
}
