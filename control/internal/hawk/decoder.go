package hawk

import (
	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
)

const registerNumberBits = 4

// operations gives, by code, each operation's offset from FPA0 and FPA1.
var operations = []struct {
	op     format.Op
	offset int
	action string // in words, with a place for the accumulator
}{
	{format.Add, format.FPADD, "be added to {}"}, {format.Sub, format.FPSUB, "be subtracted from {}"},
	{format.Mul, format.FPMUL, "multiply {}"}, {format.Div, format.FPDIV, "divide {}"},
	{format.Sqrt, format.FPSQRT, "have its square root put in {}"}, {format.FromI32, format.FPINT, "be converted into {}"},
}

func opCode(op format.Op) rtl.Bus { return rtl.Const(design.OpBits, int(op)) }

// instruction is a COSET or a COGET, decoded. If it traps, it does nothing else.
type instruction struct {
	SetStatus, SetLow, Load, Operate rtl.Bit
	GetStatus, GetLow, Read          rtl.Bit

	Accumulator      rtl.Bus // that is loaded, operated on or read
	Op               rtl.Bus // the code for the IEEE unit
	Unary            rtl.Bit // the operation does not read the accumulator
	Lengthens        rtl.Bit // the operation takes a short number
	Negate, Absolute rtl.Bit

	Trap trap
}

// trap says why an instruction is refused.
type trap struct{ Undefined, Disabled rtl.Bit }

// decode reads the register number x. From 2 up, its low bit chooses the accumulator.
func decode(m *rtl.Module, o design.Options, request design.Request, r registers) instruction {
	defer m.Enter("decoder")()
	x := rtl.Named(m, "x", request.Operands[1].Low(registerNumberBits))
	code := design.Decode(request.Op, []format.Op{format.CoSet, format.CoGet})
	set, get := code.Is(format.CoSet), code.Is(format.CoGet)
	hasOffset := func(offset int) rtl.Bit { return x.DropLow(1).Is((format.FPA0 + offset) / 2) }

	i := instruction{
		Accumulator: x.Low(1), Op: rtl.Zeros(design.OpBits),
		Unary:  hasOffset(format.FPINT).Or(hasOffset(format.FPSQRT)),
		Negate: hasOffset(format.FPNEG), Absolute: hasOffset(format.FPABS),
	}
	isBuilt, takesNumber := rtl.Low, rtl.Low
	for _, operation := range operations {
		if o.Has(operation.op) {
			isBuilt = isBuilt.Or(hasOffset(operation.offset))
			takesNumber = takesNumber.Or(hasOffset(operation.offset).And(rtl.ConstBit(operation.op != format.FromI32)))
			i.Op = i.Op.Or(rtl.When(hasOffset(operation.offset), opCode(operation.op)))
		}
	}
	i.Op = rtl.Choose(i.Op.Is(int(format.FromI32)).And(r.long), opCode(format.FromI64), i.Op)
	isStatus, isLow, isAccumulator := x.Is(format.COSTAT), x.Is(format.FPLOW), hasOffset(0)
	isReadable := rtl.Any(isAccumulator, i.Negate, i.Absolute)

	// COSTAT answers even while the coprocessor is off: that is how it is turned on.
	i.SetStatus, i.GetStatus = set.And(isStatus), get.And(isStatus)
	set, get = set.And(r.enabled), get.And(r.enabled)
	i.SetLow, i.Load, i.Operate = set.And(isLow), set.And(isAccumulator), set.And(isBuilt)
	i.Lengthens = set.And(takesNumber).AndNot(r.long)
	i.GetLow, i.Read = get.And(isLow), get.And(isReadable)

	isDone := rtl.Any(isStatus, isLow, i.Load, i.Operate, i.Read)
	i.Trap = trap{Undefined: r.enabled.AndNot(isDone), Disabled: r.enabled.Or(isStatus).Not()}
	return rtl.Named(m, "is", i)
}
