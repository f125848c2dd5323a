package format

import (
	"fmt"
	"math/big"
	"strings"
)

// parseBits reads raw bits such as 0x3fc00000, if that is what text holds.
func parseBits(f Format, text string) (word Word, isBits bool, err error) {
	digits, isHex := strings.CutPrefix(strings.ToLower(text), "0x")
	if !isHex || digits == "" || strings.Trim(digits, "0123456789abcdef") != "" {
		return Word{}, false, nil
	}
	bits, _ := new(big.Int).SetString(digits, 16)
	if bits.BitLen() > f.Width() {
		return Word{}, true, fmt.Errorf("%s has %d bits, but %s has %d", text, bits.BitLen(), f.Name(), f.Width())
	}
	return WordOf(bits), true, nil
}

// lowBits returns x modulo 2^n.
func lowBits(x *big.Int, n int) *big.Int { return new(big.Int).Mod(x, powerOfTwo(n)) }

func powerOfTwo(n int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(n)) }
