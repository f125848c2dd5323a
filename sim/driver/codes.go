package driver

import (
	"math"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
)

// codes finds the bits that choose an operation and a mode, quickly enough to ask for each case.
type codes struct {
	device     *device.Device
	ops, modes [math.MaxUint8 + 1]code
}

type code struct {
	bits  uint64
	known bool
}

func newCodes(d *device.Device) *codes {
	c := &codes{device: d}
	for _, operation := range d.Operations {
		c.ops[operation.Op] = code{operation.Code, true}
	}
	for _, mode := range d.Modes {
		c.modes[mode.Rounding] = code{mode.Code, true}
	}
	return c
}

// require returns an error, with the choices, if the device lacks the case's operation or mode.
func (c *codes) require(op format.Op, mode format.Rounding) (err error) {
	if !c.ops[op].known {
		_, err = c.device.Operation(op)
	} else if !c.modes[mode].known {
		_, err = c.device.Mode(mode)
	}
	return err
}

// requestPorts lists the ports that carry a case, in the order of [codes.word].
func requestPorts(d *device.Device) []device.Port {
	return append([]device.Port{d.Ports.Op, d.Ports.Mode, d.Ports.Traps, d.Ports.Random}, d.Ports.Operands...)
}

// The places of the request ports.
const (
	opPort = iota
	modePort
	trapsPort
	randomPort
	firstOperand
)

// word returns 64 bits of what a case puts on one of the request ports.
func (c *codes) word(of *format.Case, port, limb int) uint64 {
	switch i := port - firstOperand; {
	case i >= len(of.Operands):
		return of.Operand(i)[limb]
	case i >= 0:
		return of.Operands[i][limb]
	case port == opPort:
		return c.ops[of.Op].bits
	case port == modePort:
		return c.modes[of.Mode].bits
	case port == trapsPort:
		return uint64(of.Traps)
	}
	return uint64(of.Random)
}

// spread returns a bit of a word in all 64 lanes.
func spread(word *format.Word, bit int) uint64 { return -(word[bit/64] >> (bit % 64) & 1) }
