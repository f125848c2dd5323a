package lockstep

import (
	"context"
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/internal/kernel"
)

// PlanesJobOf is [JobOf] for [Runner.RunPlanes]. Each lane has a mode of its own, and no trap is enabled.
func PlanesJobOf(d *device.Device, operation device.Operation) (job Job, ok bool) {
	job, ok = JobOf(d, operation, device.Mode{}, 0)
	p := &d.Ports
	job.Request, job.Response = slices.Concat(p.Mode.Nets, p.Random.Nets), slices.Concat(p.Result.Nets, job.Status)
	for i, f := range operation.Operands {
		// The planes that a narrow port has no room for go to a net that is no input.
		nets := slices.Repeat([]netlist.Net{netlist.Zero}, f.Width())
		copy(nets, p.Operands[i].Nets)
		job.Request = append(job.Request, nets...)
	}
	job.In, job.Out, job.Status = nil, nil, nil
	return job, ok && p.Mode.Inverted == format.Word{}
}

// RunPlanes runs one group, given a plane for each net of the job's Request, and fills in those of its Response.
func (r *Runner) RunPlanes(ctx context.Context, request, response []uint64) error {
	copy(r.frame.Slots(r.requestSlot, len(r.job.Request)), request)
	_, err := r.run(ctx, &group{rows: r.target.Lanes()})
	copy(response, r.frame.Slots(r.responseSlot(), len(r.job.Response)))
	return err
}

func (p *Program) responseSlot() kernel.Slot { return p.requestSlot + kernel.Slot(len(p.job.Request)) }
