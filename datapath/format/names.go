package format

import (
	"fmt"
	"strings"
)

// system is the formats of one number system.
type system struct {
	// names is how they are listed among the choices.
	names string
	// named takes a name in lower case, and returns nil for one that is not the system's.
	named func(name string) (Format, error)
}

var systems = []system{
	{"binary16, bfloat16, binary32, binary64, binary128, eXmY such as e4m3", ieeeNamed},
	{"wehner48, wehner-mXeY such as wehner-m40e8", wehnerNamed},
	{"jones64", jonesNamed},
	{"decimal32, decimal64, decimal128", decimalNamed},
	{"hawk", hawkNamed},
}

// Named returns the format of a name such as binary32, f16 or e4m3.
func Named(name string) (Format, error) {
	var choices []string
	for _, s := range systems {
		if f, err := s.named(strings.ToLower(name)); f != nil || err != nil {
			return f, err
		}
		choices = append(choices, s.names)
	}
	return nil, fmt.Errorf("unknown format %s; choose from %s", quote(name), strings.Join(choices, ", "))
}

// scanExactly reads the two numbers of a pattern that must cover all of text.
func scanExactly(text, pattern string, first, second *int) bool {
	_, err := fmt.Sscanf(text, pattern, first, second)
	return err == nil && fmt.Sprintf(pattern, *first, *second) == text
}
