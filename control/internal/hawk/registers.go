package hawk

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

const (
	wordBits   = 32
	statusBits = 16
	// selectField holds the number of the selected coprocessor; this one is number 1.
	selectField = 7 * format.FPSEL
)

// The full names of the registers that a program sees.
const (
	StatusSignal       = "registers.costat"
	LowSignal          = "registers.fplow"
	Accumulator0Signal = "registers.file.fpa0"
	Accumulator1Signal = "registers.file.fpa1"
)

// registers are what a program sees. An accumulator holds binary64, whichever format COSTAT chooses for transfers.
type registers struct {
	status, low  rtl.Reg[rtl.Bus]
	accumulators datapath.RegisterFile
	write        rtl.Wire[writePort]

	enabled, long rtl.Bit
}

type writePort struct {
	Enable         rtl.Bit
	Address, Value rtl.Bus
}

func newRegisters(m *rtl.Module) registers {
	defer m.Enter("registers")()
	r := registers{status: m.Reg("costat", statusBits).ResetTo(rtl.Zeros(statusBits)), low: m.Reg("fplow", wordBits)}
	r.enabled = isEnabled(r.status.Q)
	r.long = masked(r.status.Q, format.FPLONG).Any()

	defer m.Enter("file")()
	r.accumulators = datapath.NewRegisterFile(m, 2, 2*wordBits, "fpa0", "fpa1")
	r.write = rtl.WireLike(m, "write", writePort{Address: rtl.Zeros(1), Value: rtl.Zeros(2 * wordBits)})
	write := r.write.Value
	m.If(write.Enable, func() { r.accumulators.Write(write.Address, write.Value) })
	return r
}

func isEnabled(status rtl.Bus) rtl.Bit {
	return masked(status, format.FPENAB|selectField).Is(format.FPENAB | format.FPSEL)
}

// setStatus keeps only the fields that exist. The other bits read as zero.
func (r registers) setStatus(word rtl.Bus) {
	r.status.Set(masked(word.Low(statusBits), format.FPENAB|selectField|format.FPLONG))
}

func (r registers) setAccumulator(address, value rtl.Bus) {
	r.write.Set(writePort{Enable: rtl.High, Address: address, Value: value})
}

func masked(bus rtl.Bus, mask int) rtl.Bus { return bus.And(rtl.Const(bus.Width(), mask)) }
