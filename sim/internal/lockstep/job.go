// Package lockstep runs one kind of request through a design for each row of
// some columns. The rows go in groups, a row to a lane: all lanes power up
// together, take their requests at the first edge, and hold their answers until
// the last has one.
//
// All that the requests share is constant, and so are many flip-flops in
// consequence. The gates that those constants decide are never evaluated.
package lockstep

import (
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/driver"
	"github.com/fpusim/fpusim/sim/engine"
)

// Job says how to drive a design. Inputs that it does not name are low.
type Job struct {
	Netlist *netlist.Netlist
	// High inputs are so throughout, and Offer inputs in the first cycle only.
	High, Offer []netlist.Net
	// In has the inputs that each of the first columns drives in the first cycle.
	// Out has the nets that each further column takes. A column has at most 64.
	In, Out [][]netlist.Net
	// Status has the nets, at most eight, that each row's byte takes.
	Status []netlist.Net
	// Request and Response take the place of those three in a job on bit planes.
	Request, Response []netlist.Net
	// Done rises with the answer, and must stay high. It is not looked at in the first Wait cycles.
	Done netlist.Net
	Wait int
	// Limit is a number of edges that no request needs.
	Limit int
}

// JobOf describes an operation of a device, and reports whether its lanes can keep in step.
// In stochastic rounding a column of random bits follows those of the operands.
func JobOf(d *device.Device, operation device.Operation, mode device.Mode, traps format.Flags) (job Job, ok bool) {
	d = driver.AfterReset(d)
	p := &d.Ports
	job = Job{
		Netlist: d.Netlist, Offer: p.InValid.Nets, Done: netlist.One, Wait: d.Protocol.Latency, Limit: d.Protocol.Limit,
		Status: slices.Concat(p.Flags.Nets, p.NoResult.Nets),
		High: slices.Concat(
			highNets(p.Op, operation.Code), highNets(p.Mode, mode.Code), highNets(p.Traps, uint64(traps)),
			highNets(p.Reset, 0), highNets(p.OutReady, 0), highNets(p.Tied, ^uint64(0))),
	}
	for i, f := range operation.Operands {
		job.In = append(job.In, columnsOf(p.Operands[i].Nets[:min(f.Width(), len(p.Operands[i].Nets))], f)...)
	}
	if mode.Rounding == format.Stochastic {
		job.In = append(job.In, p.Random.Nets)
	}
	job.Out = columnsOf(p.Result.Nets, operation.Result)

	isInverted := func(port device.Port) bool { return port.Inverted != format.Word{} }
	ok = d.Protocol.Overlaps && !slices.ContainsFunc(append([]device.Port{p.InValid, p.OutValid, p.Result, p.Flags, p.NoResult, p.Random}, p.Operands...), isInverted)
	if d.Protocol.Kind == device.Handshake {
		job.Done = p.OutValid.Nets[0]
		ok = ok && len(p.OutReady.Nets) > 0 && acceptsAtOnce(d)
	}
	return job, ok
}

func acceptsAtOnce(d *device.Device) bool {
	circuit := engine.NewCircuit(d.Netlist)
	one := driver.NewOne(d, circuit)
	one.Offer(true, false)
	circuit.Settle()
	return one.Follow().Accepted
}

// highNets returns the nets of a port that are high when it carries a code. Any past the 64th repeat its bits.
func highNets(port device.Port, code uint64) (high []netlist.Net) {
	for i, net := range port.Nets {
		if (code>>(i%64)&1 != 0) != port.Inverted.Bit(i) {
			high = append(high, net)
		}
	}
	return high
}

// columnsOf cuts a port into the columns of a number.
func columnsOf(nets []netlist.Net, f format.Format) (columns [][]netlist.Net) {
	for low := 0; low < f.Width(); low += 64 {
		columns = append(columns, nets[min(low, len(nets)):min(low+64, len(nets))])
	}
	return columns
}
