package rtl

import (
	"cmp"
	"path"
	"regexp"
	"runtime"
	"strings"

	"github.com/fpusim/fpusim/rtl/internal/word"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// hints are names for the values that a description leaves without one: the field of a struct
// that held it, what its operator gives, or the function that built it.
type hints struct {
	byGate  map[netlist.Net]string
	byStack map[position]string
	byField map[[2]netlist.Net]string // by the first net and the last
}

func newHints() *hints {
	return &hints{byGate: map[netlist.Net]string{}, byStack: map[position]string{}, byField: map[[2]netlist.Net]string{}}
}

var results = map[word.Kind]string{
	word.Add: "total", word.Subtract: "difference", word.Multiply: "product", word.ShiftLeft: "shifted", word.ShiftRight: "shifted",
}

func (h *hints) of(kind word.Kind) string {
	if result, ok := results[kind]; ok {
		return result
	}
	stack := here()
	if _, ok := h.byStack[stack]; !ok {
		h.byStack[stack] = stack.builder()
	}
	return h.byStack[stack]
}

func (h *hints) noteGate(net netlist.Net) {
	if _, ok := h.byGate[net]; !ok {
		h.byGate[net] = h.of(word.And)
	}
}

func ends(bus word.Bus) [2]netlist.Net { return [2]netlist.Net{bus[0], bus[len(bus)-1]} }

func (h *hints) noteField(path string, values ...word.Bus) {
	for _, value := range values {
		// Zeros on top are no part of what was computed.
		for len(value) > 0 && value[len(value)-1] == netlist.Zero {
			value = value[:len(value)-1]
		}
		if path != "" && len(value) > 0 && h.byField[ends(value)] == "" {
			h.byField[ends(value)] = path[1:]
		}
	}
}

// apply gives a node the name of its field. An adder's value stops short of its carry.
func (h *hints) apply(node *word.Node) {
	node.Hint = cmp.Or(h.byField[ends(node.Out)], h.byField[ends(node.Out[:max(1, len(node.Out)-1)])], node.Hint)
}

var closures = regexp.MustCompile(`(\.func\d+|\.\d+|\[\.\.\.\]|-range\d+|-fm)+$`)

// builder names the component that the description called, or else the description's own function.
func (p position) builder() string {
	name := "value"
	for frames, more, inComponent := runtime.CallersFrames(p[:]), true, false; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		own, component := inLibrary(frame)
		if own {
			continue
		}
		if component || !inComponent {
			name = strings.TrimPrefix(path.Ext(closures.ReplaceAllString(frame.Function, "")), ".")
		}
		if inComponent = component; !component {
			break
		}
	}
	return snakeCase(name)
}
