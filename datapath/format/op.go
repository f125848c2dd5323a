package format

import (
	"fmt"
	"math"
	"strings"
)

// Op is an operation. Its value is the code on a unit's op port.
type Op uint8

// The operations. Codes never change.
const (
	Add Op = iota
	Sub
	Mul
	Div
	Sqrt
	FMA
	Rem
	Round
	Min
	Max
	MinMag
	MaxMag
	Neg
	Abs
	CopySign
	Classify
	Eq
	Lt
	Le
	EqSignaling
	LtQuiet
	LeQuiet
	FromF32
	FromF64
	ToI32
	ToUI32
	ToI64
	ToUI64
	FromI32
	FromUI32
	FromI64
	FromUI64
	ToF16
	ToBF16
	ToF32
	ToF64
	ToF128
	MinNum
	MaxNum
	Minimum
	Maximum
	FMSub
	FNMSub
	FNMAdd
	// Dot has the operands that a [DotRule] gives it, and an arity of 0.
	Dot
)

// signature describes an operation. Its formats follow from the unit's own,
// and where no rule is given they are that.
type signature struct {
	name     string
	arity    int
	from, to func(own Format) Format
}

func always(f Format) func(Format) Format { return func(Format) Format { return f } }

var signatures = merged(ieeeSignatures, wehnerSignatures, jonesSignatures, hawkSignatures)

// merged indexes signatures by code. A code with no operation has no name.
func merged(systems ...map[Op]signature) (all [math.MaxUint8 + 1]signature) {
	for _, system := range systems {
		for op, s := range system {
			all[op] = s
		}
	}
	return all
}

var ieeeSignatures = map[Op]signature{
	Add:         {name: "add", arity: 2},
	Sub:         {name: "sub", arity: 2},
	Mul:         {name: "mul", arity: 2},
	Div:         {name: "div", arity: 2},
	Sqrt:        {name: "sqrt", arity: 1},
	FMA:         {name: "fma", arity: 3},
	Rem:         {name: "rem", arity: 2},
	Round:       {name: "round", arity: 1},
	Min:         {name: "min", arity: 2},
	Max:         {name: "max", arity: 2},
	MinMag:      {name: "min_mag", arity: 2},
	MaxMag:      {name: "max_mag", arity: 2},
	Neg:         {name: "neg", arity: 1},
	Abs:         {name: "abs", arity: 1},
	CopySign:    {name: "copysign", arity: 2},
	Classify:    {name: "class", arity: 1, to: always(ClassMask{})},
	Eq:          {name: "eq", arity: 2, to: always(Truth)},
	Lt:          {name: "lt", arity: 2, to: always(Truth)},
	Le:          {name: "le", arity: 2, to: always(Truth)},
	EqSignaling: {name: "eq_signaling", arity: 2, to: always(Truth)},
	LtQuiet:     {name: "lt_quiet", arity: 2, to: always(Truth)},
	LeQuiet:     {name: "le_quiet", arity: 2, to: always(Truth)},
	FromF32:     {name: "from_f32", arity: 1, from: withSymbolsOf(Binary32)},
	FromF64:     {name: "from_f64", arity: 1, from: withSymbolsOf(Binary64)},
	ToI32:       {name: "to_i32", arity: 1, to: always(Integer{Bits: 32, Signed: true})},
	ToUI32:      {name: "to_ui32", arity: 1, to: always(Integer{Bits: 32})},
	ToI64:       {name: "to_i64", arity: 1, to: always(Integer{Bits: 64, Signed: true})},
	ToUI64:      {name: "to_ui64", arity: 1, to: always(Integer{Bits: 64})},
	FromI32:     {name: "from_i32", arity: 1, from: always(Integer{Bits: 32, Signed: true})},
	FromUI32:    {name: "from_ui32", arity: 1, from: always(Integer{Bits: 32})},
	FromI64:     {name: "from_i64", arity: 1, from: always(Integer{Bits: 64, Signed: true})},
	FromUI64:    {name: "from_ui64", arity: 1, from: always(Integer{Bits: 64})},
	ToF16:       {name: "to_f16", arity: 1, to: withSymbolsOf(Binary16)},
	ToBF16:      {name: "to_bf16", arity: 1, to: withSymbolsOf(BFloat16)},
	ToF32:       {name: "to_f32", arity: 1, to: withSymbolsOf(Binary32)},
	ToF64:       {name: "to_f64", arity: 1, to: withSymbolsOf(Binary64)},
	ToF128:      {name: "to_f128", arity: 1, to: withSymbolsOf(Binary128)},
	MinNum:      {name: "min_num", arity: 2},
	MaxNum:      {name: "max_num", arity: 2},
	Minimum:     {name: "minimum", arity: 2},
	Maximum:     {name: "maximum", arity: 2},
	FMSub:       {name: "fmsub", arity: 3},
	FNMSub:      {name: "fnmsub", arity: 3},
	FNMAdd:      {name: "fnmadd", arity: 3},
	Dot:         {name: "dot"},
}

// opAliases are TestFloat's names and Jones's, in lower case.
var opAliases = map[string]Op{"muladd": FMA, "roundtoint": Round, "float": FromI32, "unpack": FromF32}

// Ops lists every operation of every format, by code.
func Ops() (ops []Op) {
	for code := range signatures {
		if signatures[code].name != "" {
			ops = append(ops, Op(code))
		}
	}
	return ops
}

// ParseOp reads an operation's name, in either letter case.
func ParseOp(name string) (Op, error) {
	lower := strings.ToLower(name)
	if op, ok := opAliases[lower]; ok {
		return op, nil
	}
	var names []string
	for _, op := range Ops() {
		if op.String() == lower {
			return op, nil
		}
		names = append(names, op.String())
	}
	return 0, fmt.Errorf("unknown operation %w", &ChoiceError{Name: name, Choices: names})
}

// String returns the operation's name.
func (op Op) String() string { return signatures[op].name }

// Arity returns the number of operands.
func (op Op) Arity() int { return signatures[op].arity }

// Operand returns the format of the operands on a unit whose format is own.
func (op Op) Operand(own Format) Format {
	if from := signatures[op].from; from != nil {
		return from(own)
	}
	return own
}

// Result returns the format of the result on a unit whose format is own.
func (op Op) Result(own Format) Format {
	if to := signatures[op].to; to != nil {
		return to(own)
	}
	return own
}
