package format

import (
	"encoding/binary"
	"fmt"
	"math/big"
)

// MaxWidth is the most bits that a format may have.
const MaxWidth = 256

// Word holds the bits of one operand or result, low limb first.
type Word [MaxWidth / 64]uint64

// WordOf returns the low MaxWidth bits of x, in two's complement.
func WordOf(x *big.Int) Word {
	var bytes [MaxWidth / 8]byte
	new(big.Int).Mod(x, new(big.Int).Lsh(big.NewInt(1), MaxWidth)).FillBytes(bytes[:])
	var w Word
	for i := range w {
		w[i] = binary.BigEndian.Uint64(bytes[len(bytes)-8*(i+1):])
	}
	return w
}

// Int returns the bits as an unsigned integer.
func (w Word) Int() *big.Int {
	var bytes [MaxWidth / 8]byte
	for i, limb := range w {
		binary.BigEndian.PutUint64(bytes[len(bytes)-8*(i+1):], limb)
	}
	return new(big.Int).SetBytes(bytes[:])
}

// Bit reports whether bit i is set.
func (w Word) Bit(i int) bool { return w[i/64]>>(i%64)&1 != 0 }

// Hex returns the bits as 0x and as many digits as a word of that width has.
func (w Word) Hex(width int) string { return fmt.Sprintf("0x%0*x", (width+3)/4, w.Int()) }
