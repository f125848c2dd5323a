package sim_test

import (
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/driver"
	"github.com/fpusim/fpusim/sim/engine"
)

func TestEveryRunnerDrivesTheRandomPort(t *testing.T) {
	t.Parallel()
	// In e2m1fn, 4 + 0.5 lies a quarter of the way to 6, so only the greatest of four random values reaches that.
	const four, half, six, width = 0x6, 0x1, 0x7, 4
	unit := must(control.Build("e2m1fn:small,ops=add,rounding=stochastic,random=2"))
	batch, lane, n := must(sim.NewBatch(unit, engine.Auto)), sim.NewLane(unit, engine.Auto), engine.Auto.Choose().Lanes

	cases, results := make([]format.Case, n), make([]sim.Result, n)
	for i := range cases {
		cases[i] = format.Case{Mode: format.Stochastic, Random: uint32(i), Operands: [3]format.Word{{four}, {half}}}
	}
	columns := columnsOf(cases)
	if _, err := batch.RunColumns(t.Context(), columns); err == nil {
		t.Error("columns ran without their random bits")
	}
	request := make(driver.Lanes, (3+2+2*width)*n/64)
	for i := range cases {
		columns.Random = append(columns.Random, uint64(i))
		for plane := range len(request) * 64 / n {
			request.Put(plane*n+i, (int(format.Stochastic)|i%4<<3|four<<5|half<<(5+width))>>plane&1 != 0)
		}
	}
	newRound := func() *sim.Round {
		return &sim.Round{Request: request, Response: make([]uint64, (width+5)*n/64), Answered: make(driver.Lanes, n/64)}
	}
	alone, inSequence := newRound(), newRound()
	must(batch.RunColumns(t.Context(), columns))
	must(0, batch.Run(t.Context(), cases, results))
	must(0, batch.RunRound(t.Context(), alone))
	must(0, batch.RunRoundSequences(t.Context(), []*sim.Round{inSequence}, nil))

	for i := range cases {
		for runner, up := range map[string]bool{
			"lane": must(lane.Run(t.Context(), &cases[i])).Result[0] == six, "batch": results[i].Result[0] == six, "columns": columns.Results[i] == six,
			"round": driver.Lanes(alone.Response).Has(i), "rounds in sequence": driver.Lanes(inSequence.Response).Has(i),
		} {
			if up != (i%4 == 3) {
				t.Fatalf("%s, with the random bits of %d: rounds up is %v", runner, i, up)
			}
		}
	}
}
