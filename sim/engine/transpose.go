package engine

// A square of bits is transposed by exchanging blocks of 32 bits between rows
// that lie 32 apart, blocks of 16 between rows 16 apart, and so on, in any
// order. A stage needs only the first rows if the others are zero or unwanted.

// transposeIn turns 64 numbers into a row for each of their low bits.
func transposeIn(block *[64]uint64, bits int) {
	for size := 32; size > 0; size /= 2 {
		exchange(block, size, bits)
	}
}

// transposeOut turns a row for each low bit, with zeros after, into 64 numbers.
func transposeOut(block *[64]uint64, bits int) {
	for size := 1; size < 64; size *= 2 {
		exchange(block, size, bits)
	}
}

func exchange(block *[64]uint64, size, rows int) {
	shift := uint(size) & 63
	mask := ^uint64(0) / (1<<shift + 1)
	for first := 0; first < rows; first += 2 * size {
		for row := first; row < first+size; row++ {
			x, y := &block[row&63], &block[(row+size)&63]
			differing := (*x>>shift ^ *y) & mask
			*x, *y = *x^differing<<shift, *y^differing
		}
	}
}
