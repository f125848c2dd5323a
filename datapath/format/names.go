package format

import (
	"fmt"
	"strings"
)

// maxExponentBits is that of binary256, the widest format that a Word holds.
const maxExponentBits = 19

// Named returns the format of a name such as binary32, f16 or e4m3.
func Named(name string) (Format, error) {
	lower := strings.ToLower(name)
	var choices []string
	for _, named := range namedIEEE {
		if lower == named.name || lower == named.short {
			return named.format, nil
		}
		choices = append(choices, named.name)
	}
	var f IEEE
	if scanExactly(lower, "e%dm%d", &f.ExponentBits, &f.FractionBits) {
		if f.ExponentBits < 2 || f.ExponentBits > maxExponentBits || f.FractionBits < 1 || f.FractionBits >= MaxWidth-f.ExponentBits {
			return nil, fmt.Errorf("format %q is out of range: eXmY takes X from 2 to %d, Y from 1, and at most %d bits with the sign",
				name, maxExponentBits, MaxWidth)
		}
		return f, nil
	}
	return nil, fmt.Errorf("unknown format %q; choose from %s, or eXmY such as e4m3", name, strings.Join(choices, ", "))
}

// scanExactly reads the two numbers of a pattern that must cover all of text.
func scanExactly(text, pattern string, first, second *int) bool {
	_, err := fmt.Sscanf(text, pattern, first, second)
	return err == nil && fmt.Sprintf(pattern, *first, *second) == text
}
