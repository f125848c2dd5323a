package rtl

import (
	"path"
	"regexp"
	"runtime"
	"strings"

	"github.com/fpusim/fpusim/rtl/internal/word"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// hints are names for the values that a description leaves without one: what an operator gives, or the function that built it.
type hints struct {
	byGate  map[netlist.Net]string
	byStack map[position]string
}

func newHints() *hints {
	return &hints{byGate: map[netlist.Net]string{}, byStack: map[position]string{}}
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
