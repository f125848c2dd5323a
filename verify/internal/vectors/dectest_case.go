package vectors

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
)

var decimalFormats = []format.Decimal{format.Decimal32, format.Decimal64, format.Decimal128}

// decTestOps has the operation that a line's operands go through. Conversions
// are multiplied by one, which takes a number through the unit's decoder and encoder unchanged.
var decTestOps = map[string]format.Op{
	"add": format.Add, "subtract": format.Sub, "multiply": format.Mul, "divide": format.Div,
	"copyabs": format.Abs, "copynegate": format.Neg, "copysign": format.CopySign,
	"compare": format.LeQuiet, "comparesig": format.Le, "apply": format.Mul, "tosci": format.Mul,
}

// decTestUnbuilt are in the specification, but no decimal unit has them.
var decTestUnbuilt = strings.Fields(`abs and canonical class comparetotal comparetotmag copy divideint exp fma invert ln log10 logb
	max maxmag min minmag minus nextminus nextplus nexttoward or plus power quantize reduce remainder remaindernear rescale
	rotate samequantum scaleb shift squareroot toeng tointegral tointegralx trim xor`)

func (c *decTestContext) vector(line decTestLine) (v Vector, err error) {
	op, isBuilt := decTestOps[line.operation]
	mode, isStandard := decTestModes[c.rounding]
	which := slices.IndexFunc(decimalFormats, func(f format.Decimal) bool { return maps.Equal(settingsOf(f), c.numbers) })
	switch {
	case !isBuilt && !slices.Contains(decTestUnbuilt, line.operation):
		return v, fmt.Errorf("unknown decTest operation %.20q", line.operation)
	case which < 0:
		v.Skip = "decTest's precision, exponents or clamp are those of no decimal format"
	case !isBuilt:
		v.Skip = "no decimal unit has decTest's operation " + line.operation
	case !isStandard:
		v.Skip = "IEEE 754 has no rounding mode " + c.rounding
	case slices.Contains(line.operands, "#"):
		v.Skip = "decTest passes a null reference, which no word can hold"
	case slices.Contains(line.conditions, "conversion_syntax"):
		v.Skip = "decTest's operand is malformed on purpose, and never reaches a unit"
	default:
		v.Format, v.Case = decimalFormats[which], format.Case{Op: op, Mode: mode}
		err = line.fill(&v, decimalFormats[which])
	}
	return v, err
}

func (l decTestLine) fill(v *Vector, f format.Decimal) (err error) {
	converts := l.operation == "apply" || l.operation == "tosci"
	arity := v.Case.Op.Arity()
	if converts {
		arity = 1
		v.Case.Operands[1], _ = f.Parse("1", v.Case.Mode)
	}
	if len(l.operands) != arity {
		return fmt.Errorf("%s takes %d operands, but this line has %d", l.operation, arity, len(l.operands))
	}
	for i, operand := range l.operands {
		if v.Case.Operands[i], err = decTestNumber(f, operand, v.Case.Mode); err != nil {
			return err
		}
	}
	for _, condition := range l.conditions {
		flag, known := decTestConditions[condition]
		if !known {
			return fmt.Errorf("unknown decTest condition %.30q", condition)
		}
		v.Want.Flags |= flag
	}
	if l.result == "?" {
		v.Match = AnyResult
		return nil
	}
	if v.Want.Result, err = decTestNumber(f, l.result, format.NearestEven); err != nil {
		return err
	}
	switch want := f.Value(v.Want.Result); {
	case converts:
		v.Want = timesOne(f, want)
	case v.Case.Op.Result(f) == format.Truth:
		askOneQuestion(v, want)
	}
	return nil
}

func decTestNumber(f format.Decimal, text string, mode format.Rounding) (format.Word, error) {
	if hex, isBits := strings.CutPrefix(text, "#"); isBits {
		return hexField(strings.ToLower(hex), f.Width())
	}
	return f.Parse(text, mode)
}

// timesOne is what a unit makes of a converted number. The line's conditions arose in reading it.
func timesOne(f format.Decimal, converted format.Value) (outcome format.Outcome) {
	if converted.Class == format.SignalingNaN {
		converted.Class, outcome.Flags = format.QuietNaN, format.Invalid
	}
	outcome.Result = f.Word(converted)
	return outcome
}

// askOneQuestion turns a three-way comparison into the predicate that tells its result from the
// other two: less is lt, equal is eq, and greater, like unordered, is a false le.
func askOneQuestion(v *Vector, order format.Value) {
	less, equal := format.LtQuiet, format.Eq
	if v.Case.Op == format.Le {
		less, equal = format.Lt, format.EqSignaling
	}
	v.Want.Result = format.Word{1}
	switch {
	case order.Class == format.Finite && order.Coefficient.Sign() == 0:
		v.Case.Op = equal
	case order.Class == format.Finite && order.Negative:
		v.Case.Op = less
	default:
		v.Want.Result = format.Word{}
	}
}
