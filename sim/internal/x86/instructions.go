package x86

// Instruction sets a register from two inputs, of which the second may be in memory.
type Instruction struct {
	opcodeMap, prefix, opcode byte
	// These are for AVX-512: the W bit, and a mask register outside which the result is zero.
	wide bool
	mask byte

	hasImmediate bool
	immediate    byte
}

// Opcode maps and implied prefixes.
const (
	map0F   = 1
	map0F38 = 2
	map0F3A = 3

	prefix66 = 1
	prefixF3 = 2
)

func plain(opcodeMap, opcode byte) Instruction {
	return Instruction{opcodeMap: opcodeMap, prefix: prefix66, opcode: opcode}
}

func wide(opcodeMap, opcode byte) Instruction {
	i := plain(opcodeMap, opcode)
	i.wide = true
	return i
}

func (i Instruction) with(immediate byte) Instruction {
	i.hasImmediate, i.immediate = true, immediate
	return i
}

func (i Instruction) masked(mask byte) Instruction {
	i.mask = mask
	return i
}

var (
	load  = Instruction{opcodeMap: map0F, prefix: prefixF3, opcode: 0x6f} // vmovdqu
	store = Instruction{opcodeMap: map0F, prefix: prefixF3, opcode: 0x7f}
	shift = wide(map0F, 0x73) // vpsllq and vpsrlq
)

// Instructions of both AVX2 and AVX-512.
var (
	And    = plain(map0F, 0xdb)
	AndNot = plain(map0F, 0xdf) // the first input is inverted
	Or     = plain(map0F, 0xeb)
	Xor    = plain(map0F, 0xef)
	// Interleave, vpunpcklbw and vpunpckhbw, alternates the low, or the high, eight bytes of each 16.
	Interleave = [2]Instruction{plain(map0F, 0x60), plain(map0F, 0x68)}
)

// Instructions of AVX2 alone.
var (
	// Blend16 and Blend32 take the even elements from the first input, and the odd ones from the second.
	Blend16 = plain(map0F3A, 0x0e).with(0xaa)
	Blend32 = plain(map0F3A, 0x02).with(0xaa)
	// Halves, vperm2i128, takes the low, or the high, halves of the inputs.
	Halves = [2]Instruction{plain(map0F3A, 0x46).with(0x20), plain(map0F3A, 0x46).with(0x31)}
)

// Instructions of AVX-512.
var (
	// Quarters, vshufi64x2, takes the even, or the odd, quarters of the first input and then of the second.
	Quarters = [2]Instruction{wide(map0F3A, 0x43).with(0x88), wide(map0F3A, 0x43).with(0xdd)}
	// Affine, vgf2p8affineqb, multiplies each byte of the first input by a word of the second, as a matrix of bits.
	Affine = wide(map0F3A, 0xce).with(0)
	// PickHalf, vpermb, picks bytes of the second input by the indices in the
	// first, for the low half of each word. The rest is zero.
	PickHalf = plain(map0F38, 0x8d).masked(lowHalves)
	// PickFromTwo, vpermt2b, picks from the destination's 64 bytes and the second input's.
	PickFromTwo = plain(map0F38, 0x7d)
)

// Ternary is vpternlogd. It sets each bit of the destination d to bit 4d+2x+y of a table, and needs AVX-512.
func Ternary(table uint8) Instruction { return plain(map0F3A, 0x25).with(table) }

// lowHalves is the mask register for the low four bytes of each word.
const lowHalves = 1
