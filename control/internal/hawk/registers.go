package hawk

import (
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

// registers are what a program sees. An accumulator keeps a short number in its
// high half, so COSET and COGET move that half in both formats, and FPLOW the other.
type registers struct {
	status, low  rtl.Reg[rtl.Bus]
	accumulators [2]rtl.Reg[rtl.Bus]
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
	r.enabled = masked(r.status.Q, format.FPENAB|selectField).Is(format.FPENAB | format.FPSEL)
	r.long = masked(r.status.Q, format.FPLONG).Any()

	// datapath.RegisterFile would name them r0 and r1, which in a waveform read as the processor's.
	defer m.Enter("file")()
	r.accumulators = [2]rtl.Reg[rtl.Bus]{m.Reg("fpa0", 2*wordBits), m.Reg("fpa1", 2*wordBits)}
	r.write = rtl.WireLike(m, "write", writePort{Address: rtl.Zeros(1), Value: rtl.Zeros(2 * wordBits)})
	for n, accumulator := range r.accumulators {
		write := r.write.Value
		m.If(write.Enable.And(write.Address.Is(n)), func() { accumulator.Set(write.Value) })
	}
	return r
}

// setStatus keeps only the fields that exist. The other bits read as zero.
func (r registers) setStatus(word rtl.Bus) {
	r.status.Set(masked(word.Low(statusBits), format.FPENAB|selectField|format.FPLONG))
}

func (r registers) accumulator(address rtl.Bus) rtl.Bus {
	return rtl.Choose(address.Is(1), r.accumulators[1].Q, r.accumulators[0].Q)
}

func (r registers) setAccumulator(address, value rtl.Bus) {
	r.write.Set(writePort{Enable: rtl.High, Address: address, Value: value})
}

func masked(bus rtl.Bus, mask int) rtl.Bus { return bus.And(rtl.Const(bus.Width(), mask)) }
