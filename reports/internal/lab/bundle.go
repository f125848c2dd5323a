package lab

import (
	"regexp"
	"strings"
)

var (
	importLine = regexp.MustCompile(`(?m)^import \{.*\} from "\./(.+)";\n`)
	exportWord = regexp.MustCompile(`(?m)^export `)
)

// bundle appends a module of the script after those that it imports, since a page opened from a file
// can load no other. They then share one scope, in which a name that two of them declare is a syntax error.
func bundle(script *strings.Builder, name string, done map[string]bool) error {
	if done[name] {
		return nil
	}
	done[name] = true
	file, err := files.ReadFile("script/" + name)
	if err != nil {
		return err
	}
	// A browser hashes the script with plain newlines, whatever a checkout has made of them.
	source := strings.ReplaceAll(string(file), "\r\n", "\n")
	for _, imported := range importLine.FindAllStringSubmatch(source, -1) {
		if err := bundle(script, imported[1], done); err != nil {
			return err
		}
	}
	script.WriteString("\n" + exportWord.ReplaceAllString(importLine.ReplaceAllString(source, ""), ""))
	return nil
}
