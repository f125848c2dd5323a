package sheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
)

// dotKeys declare a dot product, and mean what a unit's options do. In this order, any other overrides the GPU.
var dotKeys = []string{"gpu", "dot", "acc", "sum", "block", "align", "scale"}

// dotItem reads one of those keys as an item of a unit's name.
func (r *reader) dotItem(n *node) {
	var item string
	switch n.key {
	case "gpu":
		var names []string
		for _, gpu := range control.GPUs() {
			names = append(names, gpu.Name)
		}
		n.text = strings.ToLower(n.text)
		item = r.choice(n, names...)
	case "dot", "block", "align":
		item = fmt.Sprint(n.key, "=", r.number(n, 1, maxDelay))
	default:
		if item = n.key + "=" + r.text(n); strings.Contains(item, ",") {
			r.fail(n, "%s takes one value", n.key)
		}
	}
	r.dotItems[n.key] = item
}

// settleDot makes a rule of the keys, once all are read. The operation then goes without saying.
func (r *reader) settleDot() {
	at := func(keys ...string) *node { return &node{line: r.Line(keys...)} }
	own := slices.IndexFunc(r.Ops, func(op Op) bool { return op.Op == format.Dot })
	_, isBinary := r.Format.(format.IEEE)
	switch {
	case r.err != nil, r.Format == nil, len(r.dotItems) == 0 && own < 0:
	case r.dotItems["gpu"] == "" && r.dotItems["dot"] == "":
		r.fail(at(append(slices.Clone(dotKeys), "ops")...), `a dot product needs its number of terms or a GPU, above the first table, as in dot = 4 or gpu = "h100"`)
	case !isBinary:
		r.fail(at("format"), "a dot product takes a binary format, and %s is none", r.Format.Name())
	case len(r.Ops) > 1 || len(r.Ops) == 1 && own < 0:
		r.fail(at("ops"), "a design with a dot product has no other operation; give the others a description of their own")
	case len(r.Formats) > 0 || own == 0 && len(r.Ops[0].Formats) > 0:
		r.fail(at("formats", "ops"), "a dot product takes no [formats]: format is that of a and b, and acc that of c and the result")
	default:
		if r.Dot = r.dotRule(); own < 0 {
			r.Ops = []Op{{Op: format.Dot, Line: r.Line(dotKeys...)}}
		}
	}
}

func (r *reader) dotRule() format.DotRule {
	var items, modes []string
	var lines []int
	for _, key := range dotKeys {
		if item := r.dotItems[key]; item != "" {
			items, lines = append(items, item), append(lines, r.Line(key))
		}
	}
	for _, mode := range r.Modes {
		modes = append(modes, mode.String())
	}
	if modes != nil {
		items, lines = append(items, "rounding="+strings.Join(modes, "+")), append(lines, r.Modes[0].Line)
	}
	rules, err := control.ParseRules(r.Format, strings.Join(items, ","))
	// The line at fault is the first with which the error arises.
	for i := 0; err != nil && r.err == nil; i++ {
		if _, early := control.ParseRules(r.Format, strings.Join(items[:i+1], ",")); early != nil && early.Error() == err.Error() {
			r.check(&node{line: lines[i]}, err)
		}
	}
	return rules.Dot
}
