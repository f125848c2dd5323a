package hawkasm

import (
	"fmt"

	"github.com/fpusim/fpusim/datapath/format"
)

const registerCount = 16

// invalidExit is the label that the text branches to and leaves undefined.
// Unless a program defines it, it stands after the last instruction.
const invalidExit = "INVALID"

// symbol is a label, or a name whose expression is worked out when it is first needed.
type symbol struct {
	name       token
	expression tokens
	value      *value
	resolving  bool
}

// predefined are the names of hawk.h and float.h. A program's own hide them.
var predefined = func() map[string]value {
	names := map[string]value{}
	for n := range int64(registerCount) {
		names[fmt.Sprint("R", n)] = value{kind: register, n: n}
	}
	for name, n := range map[string]int64{
		"COSTAT": format.COSTAT, "FPLOW": format.FPLOW, "FPA0": format.FPA0, "FPA1": format.FPA1,
		"FPINT": format.FPINT, "FPSQRT": format.FPSQRT, "FPNEG": format.FPNEG, "FPABS": format.FPABS,
		"FPADD": format.FPADD, "FPSUB": format.FPSUB, "FPMUL": format.FPMUL, "FPDIV": format.FPDIV,
		"FPENAB": format.FPENAB, "FPSEL": format.FPSEL, "FPLONG": format.FPLONG,
	} {
		names[name] = value{n: n}
	}
	for _, name := range []string{"INF", "INFINITY", "∞", "NAN"} {
		names[name] = value{kind: fractional, digits: name}
	}
	return names
}()

func (a *assembler) define(s *symbol) error {
	if earlier := a.symbols[s.name.key()]; earlier != nil {
		return a.errorAt(s.name, "%v is already defined, on line %d", s.name, earlier.name.line)
	}
	if predefined[s.name.key()].kind == register {
		return a.errorAt(s.name, "%v is a register; choose another name, or load it with LIS, LIL or LIW", s.name)
	}
	a.symbols[s.name.key()], a.definitions = s, append(a.definitions, s)
	return nil
}

func (a *assembler) lookUp(name token) (value, error) {
	if s := a.symbols[name.key()]; s != nil {
		return a.resolve(s)
	}
	if v, ok := predefined[name.key()]; ok {
		return v, nil
	}
	if name.key() == invalidExit {
		return value{kind: label, n: int64(len(a.statements))}, nil
	}
	return value{}, a.errorAt(name, "%v is not defined: it is no label, no NAME = expression, none of R0 to R15, and not in float.h", name)
}

func (a *assembler) resolve(s *symbol) (value, error) {
	if s.value != nil {
		return *s.value, nil
	}
	if s.resolving {
		return value{}, a.errorAt(s.name, "%v is defined in terms of itself", s.name)
	}
	s.resolving = true
	list, err := a.operandList(s.expression)
	if err != nil {
		return value{}, err
	}
	if len(list) != 1 {
		return value{}, a.errorAt(s.name, "a definition takes 1 expression, but this line has %s", describeCount(list))
	}
	s.value = &list[0].value
	return *s.value, nil
}
