//go:build conformance

package testbench

import (
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/export"
)

func TestConformanceEveryProtocolPassesARightDesignAndFailsAWrongOne(t *testing.T) {
	for _, s := range []design{combinational, pipeline, pulse, stale, held, restarted, through, strobes} {
		d := s.describe()
		expect(t, s.body, inIcarus(t, d, s.source("", "")), pass)
		expect(t, s.body, inIcarus(t, d, s.source("c ? y[W-1]", "c ? x[W-1]")), fail)
	}
}

func TestConformanceFaultsOfTheHandshakeAndTheFlagsFail(t *testing.T) {
	const hang = "no answer within 20 cycles"
	for _, c := range []struct {
		design
		from, to, want string
	}{
		{pulse, "done = t[3]", "done = t[3] & ~copy", hang},
		{strobes, "ack = turn[1:0]", "ack = turn[0]", hang},
		{strobes, "if (!rst_n) turn <= 1; else ", "", hang},
		{through, "done = go[0]", "done = 0", "FAIL: 1 mismatches in 1 cases"},
		{strobes, "{take, go}", "{1'b1, go}", fail},
		{strobes, "f(c, x, y)", "now", fail},
		{pipeline, "r = q", "r = p", fail},
		{combinational, "2'b01", "2'b11", fail},
		{combinational, "2'b01", "2'b00", fail},
		{combinational, "r = now", "r = {now[W-1:1], 1'bx}", fail},
	} {
		expect(t, c.from+" as "+c.to, inIcarus(t, c.describe(), c.source(c.from, c.to)), c.want)
	}
}

func TestConformanceADepartureFailsUnlessItIsAllowed(t *testing.T) {
	for result, allowed := range map[string]device.Departures{
		"now[14:10] == 0 ? now & 16'h8000 : now": {FlushesSubnormals: true},
		"now[14:0] == 0 ? 0 : now":               {IgnoresZeroSign: true},
		"now[14:0] > 15'h7c00 ? 0 : now":         {IgnoresNaNs: true},
		"now[14:0] == 15'h7c00 ? now - 2 : now":  {IgnoresInfinities: true},
		"&now[14:10] ? now : now ^ 2":            {Ulps: 2},
	} {
		d, source := combinational.describe(), combinational.source("r = now", "r = "+result)
		d.Allowed.Ulps = 1
		expect(t, result, inIcarus(t, d, source), fail)
		d.Allowed = allowed
		expect(t, result, inIcarus(t, d, source), pass)
	}
	d := combinational.describe()
	expect(t, "another NaN", inIcarus(t, d, combinational.source("r = now", "r = now[14:0] > 15'h7c00 ? 16'hfc01 : now")), pass)
	d.Allowed.Flags = format.Inexact
	expect(t, "a wrong flag", inIcarus(t, d, combinational.source("2'b01", "2'b11")), pass)
}

func TestConformanceDotProductsRandomBitsAndFormatsWithoutInfinities(t *testing.T) {
	for _, name := range []string{"e2m1fn:dot=3,acc=e4m3fn,scale=mx,stages=2", "e4m3fnuz:fast,stages=0,ops=mul,rounding=stochastic,random=3"} {
		unit, err := control.Build(name)
		if err != nil {
			t.Fatal(err)
		}
		var source strings.Builder
		if err := export.Verilog(&source, unit.Netlist, ""); err != nil {
			t.Fatal(err)
		}
		d := unit.Device()
		expect(t, name, inIcarus(t, d, source.String()), pass)
		if d.Origin = (&device.Origin{}); d.Protocol.Kind != device.Combinational {
			d.Origin.Clock = "clk"
		}
		expect(t, name+" as a user's", inIcarus(t, d, source.String()), pass)
		d.Ports.Result.Inverted[0] = 1 << 7
		expect(t, name+" with the sign inverted", inIcarus(t, d, source.String()), fail)
	}
}
