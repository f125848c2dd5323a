package x86

import (
	"errors"
	"fmt"
	"runtime"
	"sync"
	"unsafe"

	"golang.org/x/sys/cpu"
)

// Code is a function in executable memory, which is freed once the Code is unreachable.
type Code struct{ memory []byte }

// Seal copies a function to memory that is writable first and executable afterwards, never both.
func Seal(function []byte) (*Code, error) {
	memory, err := allocate(len(function))
	if err != nil {
		return nil, fmt.Errorf("no memory for machine code: %w", err)
	}
	copy(memory, function)
	if err := makeExecutable(memory); err != nil {
		release(memory)
		return nil, fmt.Errorf("the system forbids executable memory: %w", err)
	}
	code := &Code{memory}
	runtime.AddCleanup(code, release, memory)
	return code, nil
}

// Call runs the function. The caller answers for the lengths of the frame, the columns and the bytes.
func (c *Code) Call(frame []uint64, columns [][]uint64, start int, bytes []uint8) {
	enter(&c.memory[0], &frame[0], unsafe.SliceData(columns), 8*start, unsafe.SliceData(bytes))
	runtime.KeepAlive(c)
}

// CheckAVX2 returns why AVX2 code cannot run here, if it cannot.
var CheckAVX2 = sync.OnceValue(func() error {
	if runtime.GOARCH != "amd64" || !cpu.X86.HasAVX2 {
		return errors.New("it needs an x86-64 processor with AVX2")
	}
	_, err := Seal(NewAssembler(false, 32).Finish())
	return err
})

// HasAVX512 reports whether the processor has all the parts of AVX-512 that are
// used, as those since Ice Lake and Zen 4 do.
func HasAVX512() bool {
	has := &cpu.X86
	return has.HasAVX512F && has.HasAVX512VL && has.HasAVX512BW && has.HasAVX512VBMI && has.HasAVX512GFNI
}
