package format

import "encoding/binary"

// Case is one operation with all that decides its outcome.
type Case struct {
	Op    Op
	Mode  Rounding
	Traps Flags // the exceptions whose traps are enabled
	// Random is the value on the random port, which only [Stochastic] reads. Bits beyond the port's are ignored.
	Random uint32
	// Operands are the first three. [Case.Operand] and [Case.SetOperands] reach any number.
	Operands [3]Word
	// later has the bytes of the others. A string, unlike a slice, leaves a case a value that == compares.
	later string
}

const wordBytes = MaxWidth / 8

// Operand returns operand i, which is zero if the case has none.
func (c *Case) Operand(i int) Word {
	if i < len(c.Operands) {
		return c.Operands[i]
	}
	return c.laterOperand(i - len(c.Operands))
}

func (c *Case) laterOperand(i int) (word Word) {
	if at := i * wordBytes; at < len(c.later) {
		for limb := range word {
			word[limb] = binary.LittleEndian.Uint64([]byte(c.later[at+8*limb:][:8]))
		}
	}
	return word
}

// SetOperands replaces all the operands.
func (c *Case) SetOperands(words ...Word) {
	c.Operands = [3]Word{}
	var later []byte
	for _, word := range words[copy(c.Operands[:], words):] {
		for _, limb := range word {
			later = binary.LittleEndian.AppendUint64(later, limb)
		}
	}
	c.later = string(later)
}

// Outcome is what an operation gives.
type Outcome struct {
	Result   Word
	Flags    Flags
	NoResult bool // an invalid operation was trapped; Result means nothing
}
