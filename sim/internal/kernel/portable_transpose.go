package kernel

import "unsafe"

// square is a [matrix] in memory. The interpreter transposes one in two passes of
// three stages, each on eight words that stay in registers.
type square [64]vector

// transfer moves the low bits of a column to or from the slots of a square.
type transfer struct {
	column, bits int
	first        Slot
}

const (
	mask1  = 0x5555555555555555
	mask2  = 0x3333333333333333
	mask4  = 0x0f0f0f0f0f0f0f0f
	mask8  = 0x00ff00ff00ff00ff
	mask16 = 0x0000ffff0000ffff
	mask32 = 0x00000000ffffffff
)

// swap exchanges the high blocks of x with the low blocks of y.
func swap(x, y uint64, size uint, mask uint64) (uint64, uint64) {
	differing := (x>>size ^ y) & mask
	return x ^ differing<<size, y ^ differing
}

// eighth is the words of eight consecutive rows. The passes over bytes join one word from each.
type eighth [8 * len(vector{})]uint64

func (s *square) eighths() *[8]eighth { return (*[8]eighth)(unsafe.Pointer(s)) }

func (t transfer) load(rows, column *square) {
	to, from := rows.eighths(), column.eighths()
	if t.bits > 32 {
		exchangeBytes(to, from)
	} else {
		for i := range len(eighth{}) {
			a, b := from[0][i]&mask32|from[4][i]<<32, from[1][i]&mask32|from[5][i]<<32
			c, d := from[2][i]&mask32|from[6][i]<<32, from[3][i]&mask32|from[7][i]<<32
			a, c = swap(a, c, 16, mask16)
			b, d = swap(b, d, 16, mask16)
			to[0][i], to[1][i] = swap(a, b, 8, mask8)
			to[2][i], to[3][i] = swap(c, d, 8, mask8)
		}
	}
	exchangeBits(rows, t.bits)
}

func (t transfer) store(column, rows *square) {
	to, from := column.eighths(), rows.eighths()
	if t.bits > 32 {
		clear(rows[t.bits:])
		exchangeBits(rows, t.bits)
		exchangeBytes(to, from)
		return
	}
	clear(rows[t.bits:32])
	exchangeBits(rows, t.bits)
	for i := range len(eighth{}) {
		a, b := swap(from[0][i], from[1][i], 8, mask8)
		c, d := swap(from[2][i], from[3][i], 8, mask8)
		a, c = swap(a, c, 16, mask16)
		b, d = swap(b, d, 16, mask16)
		to[0][i], to[1][i], to[2][i], to[3][i] = a&mask32, b&mask32, c&mask32, d&mask32
		to[4][i], to[5][i], to[6][i], to[7][i] = a>>32, b>>32, c>>32, d>>32
	}
}

func (t transfer) storeBytes(bytes []uint8, rows *square) {
	clear(rows[t.bits:8])
	exchangeBits(rows, t.bits)
	to := (*[8][len(eighth{})]uint8)(unsafe.Pointer(&bytes[0]))
	for i, word := range &rows.eighths()[0] {
		to[0][i], to[1][i], to[2][i], to[3][i] = uint8(word), uint8(word>>8), uint8(word>>16), uint8(word>>24)
		to[4][i], to[5][i], to[6][i], to[7][i] = uint8(word>>32), uint8(word>>40), uint8(word>>48), uint8(word>>56)
	}
}

func exchangeBytes(to, from *[8]eighth) {
	for i := range len(eighth{}) {
		a, e := swap(from[0][i], from[4][i], 32, mask32)
		b, f := swap(from[1][i], from[5][i], 32, mask32)
		c, g := swap(from[2][i], from[6][i], 32, mask32)
		d, h := swap(from[3][i], from[7][i], 32, mask32)
		a, c = swap(a, c, 16, mask16)
		b, d = swap(b, d, 16, mask16)
		to[0][i], to[1][i] = swap(a, b, 8, mask8)
		to[2][i], to[3][i] = swap(c, d, 8, mask8)
		e, g = swap(e, g, 16, mask16)
		f, h = swap(f, h, 16, mask16)
		to[4][i], to[5][i] = swap(e, f, 8, mask8)
		to[6][i], to[7][i] = swap(g, h, 8, mask8)
	}
}

func exchangeBits(rows *square, count int) {
	for first := 0; first < count; first += 8 {
		r := (*[8]vector)(rows[first:])
		for i := range len(vector{}) {
			a, e := swap(r[0][i], r[4][i], 4, mask4)
			b, f := swap(r[1][i], r[5][i], 4, mask4)
			c, g := swap(r[2][i], r[6][i], 4, mask4)
			d, h := swap(r[3][i], r[7][i], 4, mask4)
			a, c = swap(a, c, 2, mask2)
			b, d = swap(b, d, 2, mask2)
			r[0][i], r[1][i] = swap(a, b, 1, mask1)
			r[2][i], r[3][i] = swap(c, d, 1, mask1)
			e, g = swap(e, g, 2, mask2)
			f, h = swap(f, h, 2, mask2)
			r[4][i], r[5][i] = swap(e, f, 1, mask1)
			r[6][i], r[7][i] = swap(g, h, 1, mask1)
		}
	}
}
