package rtl_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/fpusim/fpusim/rtl"
)

// program describes some hardware, and is also the Go code that should act the same.
type program struct {
	describe func(m *rtl.Module, in rtl.Bus, set func(value int))
	run      func(in int, value *int)
}

func randomProgram(random *rand.Rand, depth int) program {
	if depth == 0 || random.IntN(4) == 0 {
		n := random.IntN(8)
		return program{func(_ *rtl.Module, _ rtl.Bus, set func(int)) { set(n) }, func(_ int, value *int) { *value = n }}
	}
	parts := [3]program{randomProgram(random, depth-1), randomProgram(random, depth-1), randomProgram(random, depth-1)}
	i, j, kind := random.IntN(4), random.IntN(4), random.IntN(4)
	return program{
		describe: func(m *rtl.Module, in rtl.Bus, set func(int)) {
			body := func(k int) func() { return func() { parts[k].describe(m, in, set) } }
			switch kind {
			case 0:
				m.If(in.Bit(i), body(0)).ElseIf(in.Bit(j), body(1)).Else(body(2))
			case 1:
				m.Switch(in.Low(2)).Case(i, body(0)).Case(i^1, body(1)).Default(body(2))
			default:
				m.If(in.Bit(i), body(0))
				m.If(in.Bit(j), body(1))
			}
		},
		run: func(in int, value *int) {
			first, second := in>>i&1 == 1, in>>j&1 == 1
			if kind == 1 {
				first, second = in&3 == i, in&3 == i^1
			}
			if first {
				parts[0].run(in, value)
			}
			if second && (kind > 1 || !first) {
				parts[1].run(in, value)
			}
			if kind <= 1 && !first && !second {
				parts[2].run(in, value)
			}
		},
	}
}

func TestLastActiveAssignmentWins(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		p := randomProgram(random, 3)
		b := newBench(build(t, func(m *rtl.Module) {
			register, wire := m.Reg("r", 3), m.Wire("w", 3)
			p.describe(m, m.Input("in", 4), func(value int) {
				register.Set(rtl.Const(3, value))
				wire.Set(rtl.Const(3, value))
			})
			m.Output("register", register.Q)
			m.Output("wire", wire.Value)
		}))
		held := 0
		for _, in := range random.Perm(16) {
			driven := 0
			p.run(in, &held)
			p.run(in, &driven)
			b.cycle(ports{"in": in})
			expect(t, "register and wire", [2]int{b.read("register"), b.read("wire")}, [2]int{held, driven})
		}
	}
}

func TestResetAndPowerUp(t *testing.T) {
	b := newBench(build(t, func(m *rtl.Module) {
		r := m.Reg("r", 3).ResetTo(rtl.Const(3, 5))
		r.Set(m.Input("in", 3))
		m.Output("out", r.Q)
	}))
	expect(t, "at power-up", b.settle(nil).read("out"), 5)
	expect(t, "loaded", b.cycle(ports{"in": 2}).read("out"), 2)
	expect(t, "reset", b.cycle(ports{"in": 2, "rst": 1}).read("out"), 5)
}

func TestFSMFollowsItsJumps(t *testing.T) {
	n := build(t, func(m *rtl.Module) {
		start, abort := m.InputBit("start"), m.InputBit("abort")
		fsm := m.FSM("state")
		idle, optional, busy, done := fsm.State("idle"), fsm.State("optional"), fsm.State("busy"), fsm.State("done")
		fsm.In(idle, func() { m.If(rtl.Low, fsm.To(optional)).ElseIf(start, fsm.To(busy)) })
		fsm.In(optional, fsm.To(idle))
		fsm.In(busy, func() {
			fsm.Goto(done)
			m.If(abort, fsm.To(idle))
		})
		fsm.In(done, func() {})
		m.Output("out", rtl.Cat(done.Active(), busy.Active(), idle.Active()))
	})
	b := newBench(n)
	for i, step := range []struct {
		inputs ports
		want   int
	}{{nil, 1}, {ports{"start": 1}, 2}, {ports{"abort": 1}, 1}, {ports{"start": 1}, 2}, {nil, 4}, {nil, 4}, {ports{"rst": 1}, 1}} {
		expect(t, fmt.Sprint("cycle ", i), b.cycle(step.inputs).read("out"), step.want)
	}
	fsm, jumps := n.FSMs[0], ""
	for _, jump := range fsm.Transitions {
		jumps += fsm.States[jump.From].Name + ">" + fsm.States[jump.To].Name + " "
	}
	expect(t, "states", len(fsm.States), 3)
	expect(t, "jumps", jumps, "idle>busy busy>idle busy>done ")
}
