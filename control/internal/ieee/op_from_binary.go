package ieee

import (
	"github.com/fpusim/fpusim/control/internal/symbols"
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/datapath/format"
)

var fromBinary = []format.Op{format.FromF32, format.FromF64}

func init() {
	register(operation{
		codes:   fromBinary,
		symbols: rules{symbols.Conversion: fromBinary},
		special: specialCases{verdicts: func(u unit, x operands) (verdicts []verdict) {
			for _, code := range u.Built(fromBinary) {
				source := u.foreign(x, code)
				verdicts = append(verdicts, u.verdictFor(x.Is(code), unchanged(source), "", source)...)
			}
			return verdicts
		}},
		needs: func(u unit, code format.Op) needs {
			source := code.Operand(u.format).(format.IEEE)
			return needs{exponent: u.format.Bias() + source.MaxExponent() + source.Precision() + 2, digits: source.Precision(), denormalizes: true}
		},
		combinational: combinational{terms: func(u unit, x operands) (terms []term) {
			for _, code := range u.Built(fromBinary) {
				terms = append(terms, term{Number: numberOf(u.foreign(x, code)), applies: x.Is(code), mayStartLow: true, within: u.ifNormal(1)})
			}
			return terms
		}},
		sequential: sequential{
			load:  (*machine).loadForeign,
			joins: func(s *machine, x operands) joins { return joins{s.justify: x.Is(fromBinary...)} },
		},
	})
}

// foreign returns the operand of a conversion from another binary format.
func (u unit) foreign(x operands, op format.Op) datapath.Unpacked {
	return u.unpackAs(op.Operand(u.format).(format.IEEE), x.words[0])
}

func (s *machine) loadForeign(x operands) {
	for _, code := range s.unit.Built(fromBinary) {
		source := s.unit.foreign(x, code)
		s.If(x.Is(code), func() {
			s.X.Exponent.Set(source.Exponent)
			s.X.Significand.Set(s.Justified(source.Significand))
		})
	}
}
