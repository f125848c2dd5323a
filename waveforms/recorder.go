package waveforms

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
)

// maxCaption is in characters.
const maxCaption = 200

// stageRegister matches the registers that rtl.Pipeline places. They hold whichever nets cross a cut.
var stageRegister = regexp.MustCompile(`(^|\.)pipeline(_\d+)?\.stage\d+[^.]*$`)

// recorder is what all recorders share: the chosen variables, and the count of cycles.
type recorder struct {
	options   Options
	netlist   *netlist.Netlist
	variables []*variable
	caption   *variable
	unit      *unitView // nil for a netlist that is no unit
	cycle     int
	taken     map[scopedName]bool
}

type scopedName struct {
	module netlist.ModuleID
	name   string
}

func (r *recorder) start(n *netlist.Netlist) error {
	if r.netlist != nil {
		return errors.New("a waveform records one run; make another for the next")
	}
	chosen, err := r.options.selectFrom(n)
	if err != nil {
		return err
	}
	r.netlist, r.taken = n, map[scopedName]bool{}
	for _, module := range n.Modules[1:] {
		r.taken[scopedName{module.Parent, module.Name}] = true
	}
	if d := r.options.deviceIn(n); d != nil {
		r.unit = newUnitView(d)
	}
	r.addPorts(n.Inputs, inputGroup)
	r.addPorts(n.Outputs, outputGroup)
	r.addSignals(chosen)
	if r.unit != nil {
		// The design has had first choice of names, but operands are shown above its registers.
		design := len(r.variables)
		r.add(r.unit.variables(r.options.Reals)...)
		r.variables = slices.Concat(r.variables[design:], r.variables[:design])
	}
	r.caption = text("caption", nil, func(probe sim.Probe) string { return printable(probe.Caption()) })
	r.caption.restless = true
	r.add(r.caption)
	return nil
}

// add gives each variable a name that is unique in its module.
func (r *recorder) add(variables ...*variable) {
	for _, v := range variables {
		for r.taken[scopedName{v.module, v.name}] {
			v.name += "_"
		}
		r.taken[scopedName{v.module, v.name}] = true
		r.variables = append(r.variables, v)
	}
}

func (r *recorder) addPorts(ports []netlist.Port, g group) {
	for _, port := range ports {
		v := bus(port.Name, port.Nets)
		if r.unit == nil {
			v.group, v.role = g, headline
		} else if v.order = r.unit.handshakeOrder(port); v.order > 0 {
			v.group, v.role = handshakeGroup, headline
		}
		r.add(v)
	}
}

func (r *recorder) addSignals(chosen selection) {
	n := r.netlist
	add := func(v *variable, module netlist.ModuleID) {
		v.module, v.chosen = module, len(r.options.Scopes) > 0
		if chosen.has(module, v.name) {
			if v.width == 1 && v.low > 0 {
				v.name = fmt.Sprintf("%s_%d", v.name, v.low)
			}
			r.add(v)
		}
	}
	// Such a design has only its wires to show how it works.
	_, flops := n.Size()
	isStrangerWithoutRegisters := flops == 0 && r.unit != nil && r.unit.Origin != nil
	for _, fsm := range n.FSMs {
		add(stateVariable(fsm), fsm.Module)
	}
	for _, signal := range n.Signals {
		v := bus(signal.Name, signal.Nets)
		v.low, v.group = signal.Low, datapathGroup
		switch {
		case signal.Register:
			v.kind, v.role, v.opaque = regKind, register, stageRegister.MatchString(n.Scoped(signal.Module, signal.Name))
		case signal.Name == "carries":
			v.role = carries
		case isStrangerWithoutRegisters:
			v.role = register
		}
		if signal.Module != netlist.Top && slices.ContainsFunc(n.FSMs, func(fsm netlist.FSM) bool { return fsm.Module == signal.Module }) {
			v.group = controlGroup
		}
		if r.unit != nil && n.Modules[signal.Module].Name == "register_file" {
			v.group = registerFileGroup
		}
		add(v, signal.Module)
	}
	for i, gate := range n.Gates {
		if r.options.Gates && gate.Kind.IsLogic() && chosen.hasModule(gate.Module) {
			v := bus(fmt.Sprintf("%v_%d", gate.Kind, i), []netlist.Net{netlist.Net(i)})
			v.module, v.group, v.chosen = gate.Module, datapathGroup, len(r.options.Scopes) > 0
			r.add(v)
		}
	}
}

// stateVariable shows a one-hot machine by name. Between the edges of a timed
// run, or after a wrong edge, it may be in several states or in none.
func stateVariable(fsm netlist.FSM) *variable {
	var nets []netlist.Net
	var names []string
	for _, s := range fsm.States {
		nets, names = append(nets, s.Active), append(names, s.Name)
	}
	v := text(fsm.Name, nets, func(probe sim.Probe) string { return activeStates(fsm, probe) })
	v.group, v.role, v.states = controlGroup, state, names
	return v
}

func activeStates(fsm netlist.FSM, probe sim.Probe) string {
	var active []string
	for _, s := range fsm.States {
		if probe.Bit(s.Active) {
			active = append(active, s.Name)
		}
	}
	return cmp.Or(strings.Join(active, "+"), "(none)")
}

// endCycle is called in every cycle, in the window or not.
func (r *recorder) endCycle(probe sim.Probe) {
	if r.unit != nil {
		r.unit.follow(probe)
	}
	r.cycle++
}

// check returns an error if nothing was recorded.
func (r *recorder) check() error {
	switch {
	case r.cycle == 0:
		return errors.New("there is no waveform: no cycle was simulated")
	case r.cycle <= r.options.FirstCycle:
		return fmt.Errorf("the window starts at cycle %d, but the last cycle is %d", r.options.FirstCycle, r.cycle-1)
	}
	return nil
}

// shown lists, by group, the variables worth a row in a view of the finished run.
func (r *recorder) shown(extra ...role) []*variable {
	shown := slices.DeleteFunc(slices.Clone(r.variables), func(v *variable) bool {
		switch {
		case v == r.caption:
			return v.changes == 0 && v.computed == ""
		case v.operand > 0 && v.operand > r.unit.mostOperands:
			return true
		case v.role == register:
			return !v.chosen && (!v.isTelling() || r.unit.outputs(v))
		}
		return !v.chosen && v.role != headline && v.role != state && !slices.Contains(extra, v.role)
	})
	slices.SortStableFunc(shown, func(a, b *variable) int { return cmp.Or(cmp.Compare(a.group, b.group), a.order-b.order) })
	return shown
}

// labels returns the shortest dotted tails that tell the variables apart.
func (r *recorder) labels(variables []*variable) []string {
	paths := make([][]string, len(variables))
	uses := map[string]int{}
	for i, v := range variables {
		paths[i] = strings.Split(r.netlist.Scoped(v.module, v.name), ".")
		for start := range paths[i] {
			uses[strings.Join(paths[i][start:], ".")]++
		}
	}
	labels := make([]string, len(variables))
	for i, path := range paths {
		for start := len(path) - 1; start >= 0 && uses[labels[i]] != 1; start-- {
			labels[i] = strings.Join(path[start:], ".")
		}
	}
	return labels
}

// printable makes a user's text safe for one line of a terminal or a viewer.
func printable(s string) string {
	s = strings.Map(func(c rune) rune {
		if !unicode.IsPrint(c) {
			return ' '
		}
		return c
	}, s)
	if len(s) > maxCaption {
		return fmt.Sprintf("%.*s", maxCaption, s)
	}
	return s
}
