package rtl_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/rtl"
)

// wanted collects the faults that a description should be told of.
type wanted []string

// above notes a fault in the line above the call.
func (w *wanted) above(message string) {
	_, file, line, _ := runtime.Caller(1)
	*w = append(*w, fmt.Sprintf("%s:%d: %s", file, line-1, message))
}

func expectFaults(t *testing.T, describe func(m *rtl.Module, want *wanted)) string {
	t.Helper()
	var want wanted
	n, err := rtl.Build("top", func(m *rtl.Module) { describe(m, &want) })
	if err == nil || n != nil {
		t.Fatal("the design was built")
	}
	for _, fault := range want {
		if !strings.Contains(err.Error(), fault) {
			t.Errorf("missing %s", fault)
		}
	}
	expect(t, "number of faults in\n"+err.Error(), strings.Count(err.Error(), "\n")+1, len(want))
	return err.Error()
}

func TestFaultsAreReportedTogetherWithTheirLines(t *testing.T) {
	text := expectFaults(t, func(m *rtl.Module, want *wanted) {
		a, b := m.Input("a", 4), m.Input("b", 3)
		a.And(b)
		want.above("And: widths differ, 4 bits and 3")
		a.Slice(2, 6)
		want.above("bits 2 to 5 lie outside a bus of 4 bits")
		a.ZeroExtend(2)
		want.above("cannot widen 4 bits to 2")
		rtl.Choose(a.Top(), pair{Digits: [2]rtl.Bus{a, a}}, pair{Digits: [2]rtl.Bus{a, b}})
		want.above("Choose_digits_1: widths differ, 4 bits and 3")
		m.Reg("r", 4).Set(b)
		want.above("assigning to r: widths differ, 4 bits and 3")
		m.Wire("loose", 2)
		want.above("loose is never driven")
		m.Input("a", 1)
		want.above("port a: the name is taken")
		m.Enter("two words")()
		want.above(`"two words" cannot be a name`)
		rtl.Named(m, "n", struct{ Count int }{})
		want.above("int is not hardware")
		m.Switch(b).Case(1, func() {}).Case(1, func() {})
		want.above("case 1 stands twice")

		first := m.Wire("first", 4)
		want.above("combinational loop: first reads second (")
		second := m.Wire("second", 4)
		first.Set(second.Value.Xor(a))
		second.Set(first.Value.Not())
	})
	if !strings.Contains(text, "), which reads first; put a register in it") {
		t.Errorf("the loop is not closed in\n%s", text)
	}
}

func TestFSMFaults(t *testing.T) {
	expectFaults(t, func(m *rtl.Module, want *wanted) {
		fsm := m.FSM("state")
		idle := fsm.State("idle")
		empty := fsm.State("empty")
		want.above("state empty is never defined")
		island := fsm.State("island")
		want.above("state island is unreachable")
		fsm.In(idle, fsm.To(empty))
		fsm.In(island, fsm.To(island))
		fsm.In(idle, func() {})
		want.above("state idle is defined twice")
		fsm.Goto(idle)
		want.above("Goto stands outside every state")
		fsm.In(nil, func() {})
		want.above("this is no state of state")
	})
}

func TestAFaultAmongConstantsEndsTheDescription(t *testing.T) {
	expectFaults(t, func(m *rtl.Module, want *wanted) {
		m.Input("a", 2).Bit(2)
		want.above("bits 2 to 2 lie outside")
		*want = append(*want, "the constant 8 needs 4 bits, but has 3")
		rtl.Const(3, 8)
		t.Error("the description went on")
	})
}

func TestValuesStayInTheirDesign(t *testing.T) {
	var stranger rtl.Bit
	build(t, func(m *rtl.Module) { stranger = m.InputBit("a") })
	expectFaults(t, func(m *rtl.Module, want *wanted) {
		m.Output("y", stranger)
		want.above("this value belongs to another design")
	})
}
