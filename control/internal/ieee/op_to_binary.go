package ieee

import (
	"github.com/fpusim/fpusim/control/internal/symbols"
	"github.com/fpusim/fpusim/datapath/format"
)

var toBinary = []format.Op{format.ToF16, format.ToBF16, format.ToF32, format.ToF64, format.ToF128}

// The result is a itself. Both architectures round a result to the format that its signature names.
func init() {
	register(operation{
		codes:   toBinary,
		symbols: rules{symbols.Conversion: toBinary},
		special: specialCases{asOperand: true},
		needs: func(u unit, code format.Op) needs {
			if target := u.target(code); u.mayUnderflow(target) {
				return needs{digits: target.Precision() + u.extra, denormalizes: true}
			}
			return needs{denormalizes: true}
		},
		combinational: combinational{terms: func(u unit, x operands) (terms []term) {
			for _, code := range u.Built(toBinary) {
				terms = append(terms, term{Number: numberOf(x.a), applies: x.Is(code), within: u.ifNormal(1), target: new(u.target(code))})
			}
			return terms
		}},
		sequential: sequential{joins: func(s *machine, x operands) joins { return joins{s.justify: x.Is(toBinary...)} }},
	})
}

func (u unit) target(code format.Op) format.IEEE { return code.Result(u.format).(format.IEEE) }

// mayUnderflow reports whether some number of the unit is subnormal, or less, in the target format.
func (u unit) mayUnderflow(target format.IEEE) bool {
	return u.format.MinExponent()-u.format.FractionBits < target.MinExponent()
}
