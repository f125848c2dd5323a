//go:build conformance

package labtest

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/verify/description"
)

// puppet plays its operands back on in_ready and out_valid, and its result is the history of its
// in_valid and reset. So random operands try a protocol against every timing, and any wrong strobe shows.
func puppet(t *testing.T, protocol device.Protocol, strobes int, hasReady bool) *device.Device {
	t.Helper()
	const steps, historyBits = 8, 32
	n, err := rtl.Build("puppet", func(m *rtl.Module) {
		step, history := m.Reg("step", steps).ResetTo(rtl.Const(steps, 1)), m.Reg("history", historyBits)
		step.Set(rtl.Cat(step.Q.DropHigh(1), step.Q.Top()))
		history.Set(rtl.Cat(history.Q.DropHigh(strobes+1), m.Input("in_valid", strobes), m.Input("tied", 1)))
		a, b := m.Input("a", steps), m.Input("b", steps)
		m.Output("in_ready", rtl.Cat(a.And(step.Q).Any(), a.Xor(b).And(step.Q).Any()).Low(strobes))
		m.Output("done_n", b.And(step.Q).Any())
		m.Output("result", history.Q.Xor(m.Input("out_ready", 1).ZeroExtend(historyBits)))
	})
	if err != nil {
		t.Fatal(err)
	}
	port := func(name string) device.Port { return device.Port{Nets: n.Port(name)} }
	operand := format.Integer{Bits: steps}
	protocol.ResetCycles, protocol.Limit = 2, 2*steps
	d := &device.Device{
		Name: "puppet", Format: operand, Netlist: n, Protocol: protocol, Modes: []device.Mode{{}},
		Operations: []device.Operation{{Signature: format.Signature{Operands: []format.Format{operand, operand}, Result: format.Integer{Bits: historyBits}}}},
		Ports: device.Ports{
			Reset: port(netlist.ResetPort), Tied: port("tied"), Operands: []device.Port{port("a"), port("b")}, Result: port("result"),
			InValid: port("in_valid"), OutValid: device.Port{Nets: n.Port("done_n"), Inverted: format.Word{1}},
		},
	}
	if hasReady {
		d.Ports.InReady, d.Ports.OutReady = port("in_ready"), port("out_ready")
	}
	return d
}

func TestConformanceThePageSpeaksEveryProtocol(t *testing.T) {
	b := newBrowser(t)
	for name, d := range map[string]*device.Device{
		"fixed latency":    puppet(t, device.Protocol{Kind: device.FixedLatency, Latency: 3, Overlaps: true}, 1, false),
		"valid and ready":  puppet(t, device.Protocol{Kind: device.Handshake}, 1, true),
		"strobes":          puppet(t, device.Protocol{Kind: device.Handshake, Overlaps: true}, 2, true),
		"start and done":   puppet(t, device.Protocol{Kind: device.Handshake}, 1, false),
		"stale done":       puppet(t, device.Protocol{Kind: device.Handshake, DoneDelay: 2}, 1, true),
		"held start":       puppet(t, device.Protocol{Kind: device.Handshake, HoldsStart: true}, 1, true),
		"restart by reset": puppet(t, device.Protocol{Kind: device.Handshake, ResetsFirst: true}, 2, false),
	} {
		t.Run(name, func(t *testing.T) {
			var cases []format.Case
			for random := rand.New(rand.NewPCG(3, 4)); len(cases) < 12; {
				c := format.Case{Operands: [3]format.Word{{random.Uint64N(256)}, {random.Uint64N(256)}}}
				if _, err := sim.EvalDevice(t.Context(), d, c); !errors.Is(err, sim.ErrHang) {
					cases = append(cases, c)
				}
			}
			b.open(t, d, "")
			b.compare(t, d, cases)
		})
	}
	t.Run("a hang", func(t *testing.T) {
		b.open(t, puppet(t, device.Protocol{Kind: device.Handshake}, 1, false), "#a=0&b=0xff")
		b.expect(t, "the status", `result.textContent + document.getElementById("status").textContent`, "The operation did not finish within the limit of 16 cycles.")
	})
	t.Run("an imported design", func(t *testing.T) {
		need(t, "yosys")
		d, _, err := description.Open(t.Context(), "../../../../examples/own-design/fadd.toml")
		if err != nil {
			t.Fatal(err)
		}
		b.open(t, d, "")
		b.compare(t, d, casesOf(t, d, 20))
		b.expect(t, "its name, and any folder", `document.title + document.body.innerHTML.includes("own-design")`, "fadd.toml · fpusimfalse")
	})
}
