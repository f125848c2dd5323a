package hawkasm

import (
	"fmt"

	"github.com/fpusim/fpusim/datapath/format"
)

// field is a place for an operand in an instruction.
type field struct {
	example string
	// encode's error goes on from "operand 2 of LIS".
	encode func(value) (uint32, error)
}

var (
	anyRegister = field{"R3", func(v value) (uint32, error) { return uint32(v.n), v.require(register) }}
	target      = field{"LOOP", func(v value) (uint32, error) { return uint32(v.n), v.require(label) }}
	wholeWord   = field{"#3F800000", func(v value) (uint32, error) {
		if v.kind == fractional {
			return uint32(v.bits(format.Binary32)), nil
		}
		return uint32(v.n), v.require(integer)
	}}
	coprocessorRegister = between(0, 15, "FPA0")
	places              = between(1, 16, "1")
)

func (v value) require(kind valueKind) error {
	switch v.kind {
	case kind:
		return nil
	case fractional:
		return fmt.Errorf("must be %v, but is %v, which only LIW loads", kind, v.kind)
	}
	return fmt.Errorf("must be %v, but is %v", kind, v.kind)
}

func between(least, most int64, example string) field {
	return field{example, func(v value) (uint32, error) {
		if v.isPattern {
			v.n = int64(int32(v.n))
		}
		if v.kind == integer && (v.n < least || v.n > most) {
			return 0, fmt.Errorf("is %d, but must be from %d to %d", v.n, least, most)
		}
		return uint32(v.n), v.require(integer)
	}}
}

// signExtended is a two's complement field. Hex may set its sign bit, as in the text's LIL R3,#800000.
func signExtended(bits int) field {
	half := int64(1) << (bits - 1)
	f := between(-half, half-1, "5")
	return field{f.example, func(v value) (uint32, error) {
		if v.isPattern && v.n >= half && v.n < 2*half {
			v.n -= 2 * half
		}
		n, err := f.encode(v)
		if err != nil && v.kind == integer {
			err = fmt.Errorf("%w; LIW loads any word", err)
		}
		return n, err
	}}
}
