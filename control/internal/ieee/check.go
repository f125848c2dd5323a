package ieee

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fpusim/fpusim/control/internal/design"
	"github.com/fpusim/fpusim/datapath/format"
)

// checkEdges refuses traps and symbols where the ends of the range are not IEEE 754's, since both have rules of their own there.
func checkEdges(o design.Options) error {
	var option, without string
	switch {
	case o.Symbols:
		option, without = "symbols=enhanced", "symbols=ieee"
	case o.Traps:
		option, without = "traps=on", "traps=off"
	default:
		return nil
	}
	switch f := o.Format.(format.IEEE); {
	case f.Specials != format.AsIEEE:
		return fmt.Errorf("%s needs IEEE 754's infinities and NaNs, which %s lacks; take %s, or a format such as binary16", option, f.Name(), without)
	case o.Saturates:
		return fmt.Errorf("%s and overflow=saturate both say what an overflow gives; take %s or overflow=ieee", option, without)
	case o.Flushes:
		return fmt.Errorf("%s and subnormals=flush both say what an underflow gives; take %s or subnormals=keep", option, without)
	}
	return nil
}

func checkSymbols(o design.Options) error {
	switch f := o.Format.(format.IEEE); {
	case !o.Symbols:
	case f.FractionBits < format.SymbolFractionBits:
		return fmt.Errorf("%s has no room for the symbols; take symbols=ieee, or a format with %d fraction bits or more", f.Name(), format.SymbolFractionBits)
	case slices.Contains(o.Modes, format.Odd), slices.Contains(o.Modes, format.Stochastic):
		return errors.New("the symbols have no rules for odd or stochastic rounding; take symbols=ieee, or modes among " + design.JoinNames(format.Roundings(), ", "))
	}
	return nil
}
