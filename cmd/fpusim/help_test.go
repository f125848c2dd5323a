package main

import (
	"regexp"
	"strings"
	"testing"
)

func TestEveryCommandShowsAnExampleWithFlagsThatItHas(t *testing.T) {
	t.Parallel()
	for _, cmd := range rootCommand().Commands() {
		examples := regexp.MustCompile(`fpusim `+cmd.Name()+`\b([^|&>)\n]*)`).FindAllStringSubmatch(cmd.Example, -1)
		if len(examples) == 0 {
			t.Errorf("the help of %s has no example of it", cmd.Name())
		}
		for _, example := range examples {
			for word := range strings.FieldsSeq(example[1]) {
				if name, isFlag := strings.CutPrefix(word, "--"); isFlag && cmd.Flags().Lookup(name) == nil {
					t.Errorf("%q: the command has no flag %s", example[0], word)
				}
			}
		}
	}
}
