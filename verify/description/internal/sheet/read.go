package sheet

import (
	"io"
	"math"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/fpusim/fpusim/datapath/format"
)

const (
	versionKey = "fpusim_device"
	maxDelay   = 10_000
	maxCycles  = 10_000_000
)

// Read reads a description. The name is for errors.
func Read(from io.Reader, name string) (*Sheet, error) {
	text, err := readText(from, name)
	if err != nil {
		return nil, err
	}
	root, err := parseTree(text, name)
	if err != nil {
		return nil, err
	}
	r := reader{Sheet: &Sheet{Name: name, Ports: map[Role][]string{}, lines: map[string]int{}}, dotItems: map[string]string{}}
	// The version comes first, since a later one may have keys that this one lacks.
	if version := root.find(versionKey); version == nil {
		r.fail(root, "this is no description of a design: it lacks the line %s = %d; fpusim import writes one", versionKey, Version)
	} else if v := r.number(version, 1, math.MaxInt32); v > Version {
		r.fail(version, "the description is of version %d, and this fpusim reads up to version %d; use a later fpusim", v, Version)
	}
	r.table(root, r.topKeys())
	r.settleDot()
	switch {
	case len(r.Sources) == 0:
		r.fail(root, `no design is named; add a line such as sources = ["adder.v"]`)
	case r.Format == nil:
		r.fail(root, `no format is given; add a line such as format = "binary32"`)
	case len(r.Ops) == 0:
		r.fail(root, "no operation is given; add a table such as [ops.add]")
	}
	return r.Sheet, r.err
}

func (r *reader) topKeys() keys {
	known := keys{
		versionKey:   func(*node) {},
		"sources":    func(n *node) { r.Sources = r.texts(n) },
		"include":    func(n *node) { r.Include = r.texts(n) },
		"top":        func(n *node) { r.Top = r.text(n) },
		"defines":    func(n *node) { r.Defines = r.verilog(n) },
		"parameters": func(n *node) { r.Parameters = r.verilog(n) },
		"latches":    func(n *node) { r.Latches = r.truth(n) },
		"format":     func(n *node) { r.Format = r.format(n) },
		"formats":    func(n *node) { r.Formats = r.formats(n) },
		"tininess": func(n *node) {
			if r.choice(n, "after", "before") == "before" {
				r.Tininess = format.BeforeRounding
			}
		},
		"overflow":     func(n *node) { r.Edges.Saturates = r.choice(n, "ieee", "saturate") == "saturate" },
		"subnormals":   func(n *node) { r.Edges.Flushes = r.choice(n, "keep", "flush") == "flush" },
		"latency":      func(n *node) { r.Latency = new(int(r.number(n, 0, maxDelay))) },
		"reset_cycles": func(n *node) { r.ResetCycles = new(int(r.number(n, 0, maxDelay))) },
		"cycle_limit":  func(n *node) { r.CycleLimit = new(int(r.number(n, 2, maxCycles))) },
		"done_delay":   func(n *node) { r.DoneDelay = int(r.number(n, 0, maxDelay)) },
		"pipelined":    func(n *node) { r.Pipelined = new(r.truth(n)) },
		"hold_start":   func(n *node) { r.HoldStart = r.truth(n) },
		"reset_each":   func(n *node) { r.ResetEach = r.truth(n) },
		"ports":        r.ports,
		"ops":          r.ops,
		"modes":        r.modes,
		"tie":          func(n *node) { r.Ties = r.settings(r.entries(n)) },
		"allow":        r.allow,
	}
	for _, key := range dotKeys {
		known[key] = r.dotItem
	}
	return known
}

func (r *reader) formats(n *node) Formats {
	formats, known := Formats{}, keys{}
	for _, role := range []Role{A, B, C, Result} {
		known[string(role)] = func(n *node) { formats[role] = r.format(n) }
	}
	r.table(n, known)
	return formats
}

func (r *reader) ports(n *node) {
	known := keys{}
	for _, role := range Roles {
		known[string(role)] = func(n *node) {
			if r.Ports[role] = r.texts(n); len(r.Ports[role]) == 0 {
				r.fail(n, "%s names no port", role)
			}
		}
	}
	for _, entry := range n.children {
		if entry.key == "divide-by-zero" { // as reports spell it
			entry.key = strings.ReplaceAll(entry.key, "-", "_")
		}
	}
	r.table(n, known)
}

func (r *reader) settings(entries []*node) (settings []Setting) {
	for _, entry := range entries {
		settings = append(settings, r.setting(entry))
	}
	return settings
}

func (r *reader) ops(n *node) {
	for _, entry := range r.entries(n) {
		code, err := format.ParseOp(entry.key)
		if r.check(entry, err); slices.ContainsFunc(r.Ops, func(op Op) bool { return op.Op == code }) {
			r.fail(entry, "the operation %v is given twice", code)
		}
		op := Op{Op: code, Line: entry.line}
		for _, item := range r.entries(entry) {
			if item.key == "formats" && item.kind == unstable.Table {
				op.Formats = r.formats(item)
			} else {
				op.Settings = append(op.Settings, r.setting(item))
			}
		}
		r.Ops = append(r.Ops, op)
	}
}

func (r *reader) modes(n *node) {
	for _, entry := range r.entries(n) {
		rounding, err := format.ParseRounding(entry.key)
		if r.check(entry, err); slices.ContainsFunc(r.Modes, func(mode Mode) bool { return mode.Rounding == rounding }) {
			r.fail(entry, "the rounding mode %v is given twice", rounding)
		}
		r.Modes = append(r.Modes, Mode{Rounding: rounding, Settings: r.settings(r.entries(entry)), Line: entry.line})
	}
}

func (r *reader) allow(n *node) {
	ignores := func(n *node) bool { return r.choice(n, "ignore", "check") == "ignore" }
	r.table(n, keys{
		"subnormals": func(n *node) { r.Allow.FlushesSubnormals = r.choice(n, "flush", "keep") == "flush" },
		"ulps":       func(n *node) { r.Allow.Ulps = uint64(r.number(n, 0, math.MaxInt64)) },
		"nans":       func(n *node) { r.Allow.IgnoresNaNs = ignores(n) },
		"infinities": func(n *node) { r.Allow.IgnoresInfinities = ignores(n) },
		"zero_sign":  func(n *node) { r.Allow.IgnoresZeroSign = ignores(n) },
		"flags": func(n *node) {
			flags, err := format.ParseFlags(strings.ReplaceAll(strings.Join(r.texts(n), ","), "_", "-"))
			r.Allow.Flags = flags
			r.check(n, err)
		},
	})
}
