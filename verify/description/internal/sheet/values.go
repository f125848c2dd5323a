package sheet

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/fpusim/fpusim/datapath/format"
)

// reader fills a sheet from a tree, and keeps the first error.
type reader struct {
	*Sheet
	err error
	// dotItems has those of dotKeys that are given.
	dotItems map[string]string
}

func (r *reader) fail(n *node, text string, args ...any) {
	if r.err == nil {
		r.err = r.Errorf(n.line, text, args...)
	}
}

func (r *reader) check(n *node, err error) {
	if err != nil {
		r.fail(n, "%w", err)
	}
}

// entries returns the keys of a table.
func (r *reader) entries(n *node) []*node {
	if n.kind != unstable.Table {
		r.fail(n, "%q must be a table, with its name in one pair of brackets", n.key)
		return nil
	}
	return n.children
}

// keys says how to read each key of a table.
type keys map[string]func(*node)

func (r *reader) table(n *node, known keys) {
	for _, entry := range r.entries(n) {
		r.lines[strings.TrimPrefix(n.key+"."+entry.key, ".")] = entry.line
		read := known[entry.key]
		switch {
		case read != nil:
			read(entry)
		case n.key != "" && r.topKeys()[entry.key] != nil:
			r.fail(entry, "%s is no key of [%s]; move it above the first table", entry.key, n.key)
		default:
			r.fail(entry, "unknown key %w", &format.ChoiceError{Name: entry.key, Choices: slices.Sorted(maps.Keys(known))})
		}
	}
}

func (r *reader) text(n *node) string {
	if n.kind != unstable.String || n.text == "" {
		r.fail(n, "%s takes some text in quotes", n.key)
	}
	return n.text
}

// texts takes one text as a list of one.
func (r *reader) texts(n *node) (texts []string) {
	if n.kind != unstable.Array {
		return []string{r.text(n)}
	}
	for _, item := range n.children {
		texts = append(texts, r.text(item))
	}
	return texts
}

func (r *reader) choice(n *node, choices ...string) string {
	text := r.text(n)
	if !slices.Contains(choices, text) {
		r.fail(n, "%s cannot be %w", n.key, &format.ChoiceError{Name: text, Choices: choices})
	}
	return text
}

func (r *reader) truth(n *node) bool {
	if n.kind != unstable.Bool {
		r.fail(n, "%s takes true or false, with no quotes", n.key)
	}
	return n.text == "true"
}

func (r *reader) number(n *node, least, most int64) int64 {
	value, err := strconv.ParseInt(n.text, 0, 64)
	if n.kind != unstable.Integer || err != nil || value < least || value > most {
		r.fail(n, "%s takes a whole number from %d to %d", n.key, least, most)
	}
	return value
}

// setting takes text too, since TOML's integers end at 63 bits.
func (r *reader) setting(n *node) Setting {
	value, ok := new(big.Int).SetString(n.text, 0)
	switch isPadded := len(n.text) > 1 && n.text[0] == '0' && n.text[1] <= '9'; {
	case n.kind == unstable.Bool:
		value = big.NewInt(map[string]int64{"true": 1}[n.text])
	case !ok || value.Sign() < 0 || isPadded:
		r.fail(n, "the input %q takes a whole number that is not negative, such as 1, 0b101 or 0x1f", n.key)
	}
	return Setting{Input: n.key, Value: value, Line: n.line}
}

// verilog reads a table of parameters or defines.
func (r *reader) verilog(n *node) map[string]string {
	values := map[string]string{}
	for _, entry := range r.entries(n) {
		switch entry.kind {
		case unstable.String:
			values[entry.key] = entry.text
		case unstable.Integer:
			values[entry.key] = fmt.Sprint(r.number(entry, -1<<63, 1<<63-1))
		default:
			r.fail(entry, "%q takes a whole number, or Verilog text in quotes", entry.key)
		}
	}
	return values
}

func (r *reader) format(n *node) format.Format {
	f, err := ParseFormat(r.text(n))
	r.check(n, err)
	return f
}

// ParseFormat reads the name of a number format, or of an integer such as i32 or ui8.
func ParseFormat(name string) (format.Format, error) {
	lower := strings.ToLower(name)
	for _, prefix := range []string{"i", "int", "u", "ui", "uint"} {
		digits, ok := strings.CutPrefix(lower, prefix)
		if bits, err := strconv.Atoi(digits); ok && err == nil {
			if bits < 2 || bits > format.MaxWidth {
				return nil, fmt.Errorf("format %q is out of range: an integer has from 2 to %d bits", name, format.MaxWidth)
			}
			return format.Integer{Bits: bits, Signed: prefix[0] == 'i'}, nil
		}
	}
	return format.Named(name)
}
