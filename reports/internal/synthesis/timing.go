package synthesis

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// nextpnr takes every pin of a DSP block for a register's, and so times no path through one. This file times the routed
// design again, from nextpnr's own delays and these: the worst, in picoseconds, that Project IceStorm lists for the UP5K's 16 by 16 forms.
const (
	dspMultiply    = 9050
	dspMultiplyAdd = 11233
	dspAdd         = 5263
	dspClockToOut  = 4867
)

// timing is a graph of pins, which are named cell/port.
type timing struct {
	into     map[string][]arc
	launched map[string]float64 // after the clock's edge
	setup    map[string]float64
	arrivals map[string]float64
}

type arc struct {
	from  string
	delay float64
}

var (
	sdfInstance = regexp.MustCompile(`^\(INSTANCE (\S*)\)$`)
	sdfDelay    = regexp.MustCompile(`^\((INTERCONNECT|IOPATH) (\S+) (\S+) \([0-9.]+:[0-9.]+:([0-9.]+)\)`)
	sdfSetup    = regexp.MustCompile(`^\(SETUPHOLD \(\w+ (\S+)\) \([^)]*\) \([0-9.]+:[0-9.]+:([0-9.]+)\)`)
)

// longestPath returns the picoseconds from register to register, given nextpnr's SDF file and its routed design.
func longestPath(sdf, routed []byte) (period float64, err error) {
	blocks, err := dspBlocks(routed)
	if err != nil {
		return 0, err
	}
	t := timing{into: map[string][]arc{}, launched: map[string]float64{}, setup: map[string]float64{}, arrivals: map[string]float64{}}
	cell := ""
	for line := range strings.Lines(strings.ReplaceAll(string(sdf), `\`, "")) {
		line = strings.TrimSpace(line)
		if found := sdfInstance.FindStringSubmatch(line); found != nil {
			cell = found[1]
		} else if found := sdfDelay.FindStringSubmatch(line); found != nil {
			delay, _ := strconv.ParseFloat(found[4], 64) // the pattern admits only numbers
			t.addDelay(cell, blocks[cell], found[1] == "IOPATH", found[2], found[3], delay)
		} else if found := sdfSetup.FindStringSubmatch(line); found != nil {
			setup, _ := strconv.ParseFloat(found[2], 64)
			t.addInput(cell, blocks[cell], found[1], setup)
		}
	}
	for pin, setup := range t.setup {
		period = max(period, t.arrival(pin)+setup)
	}
	if period == 0 {
		return 0, errors.New("the delays that " + placer + " wrote hold no path between registers")
	}
	return period, nil
}

func (t timing) addDelay(cell string, block *dsp, inCell bool, from, to string, delay float64) {
	switch {
	case !inCell:
		t.into[to] = append(t.into[to], arc{from, delay})
	case block != nil:
		t.into[cell+"/"+to] = []arc{{from: cell + "/result"}}
	case strings.HasSuffix(from, "CLK"):
		t.launched[cell+"/"+to] = delay
	default:
		t.into[cell+"/"+to] = append(t.into[cell+"/"+to], arc{cell + "/" + from, delay})
	}
}

// addInput notes a pin that nextpnr takes for a register's. On a DSP block, the block's settings decide.
func (t timing) addInput(cell string, block *dsp, port string, setup float64) {
	pin, result := cell+"/"+port, cell+"/result"
	bus, _, _ := strings.Cut(port, "_")
	if block == nil || len(bus) > 1 {
		t.setup[pin] = setup
		return
	}
	through, multiplies := float64(dspAdd), bus == "A" || bus == "B"
	if multiplies {
		through = dspMultiplyAdd
		if block.is("TOPOUTPUT_SELECT", 3) && block.is("BOTOUTPUT_SELECT", 3) { // the product passes by the adder
			through = dspMultiply
		}
	}
	heldInside := block.is("TOPOUTPUT_SELECT", 1) && block.is("BOTOUTPUT_SELECT", 1) ||
		multiplies && (block.is("PIPELINE_16x16_MULT_REG1", 1) || block.is("PIPELINE_16x16_MULT_REG2", 1))
	switch {
	case block.is(bus+"_REG", 1):
		t.setup[pin], t.launched[result] = setup, max(t.launched[result], through)
	case heldInside:
		t.setup[pin], t.launched[result] = through, max(t.launched[result], dspClockToOut)
	default:
		t.into[result] = append(t.into[result], arc{pin, through})
	}
}

// arrival is when a pin settles, or minus infinity if no register drives it.
func (t timing) arrival(pin string) float64 {
	if known, ok := t.arrivals[pin]; ok {
		return known
	}
	latest, ok := t.launched[pin]
	if !ok {
		latest = math.Inf(-1)
	}
	t.arrivals[pin] = latest // a loop ends here
	for _, a := range t.into[pin] {
		latest = max(latest, t.arrival(a.from)+a.delay)
	}
	t.arrivals[pin] = latest
	return latest
}

// dsp is a cell of the routed design. Its parameters are strings of bits.
type dsp struct {
	Type       string            `json:"type"`
	Parameters map[string]string `json:"parameters"`
}

func (d *dsp) is(parameter string, value uint64) bool {
	set, err := strconv.ParseUint(d.Parameters[parameter], 2, 64)
	return err == nil && set == value
}

func dspBlocks(routed []byte) (map[string]*dsp, error) {
	var design struct {
		Modules map[string]struct {
			Cells map[string]*dsp `json:"cells"`
		} `json:"modules"`
	}
	if err := json.Unmarshal(routed, &design); err != nil {
		return nil, fmt.Errorf("cannot read the design that %s routed: %w", placer, err)
	}
	blocks := map[string]*dsp{}
	for _, module := range design.Modules {
		for name, cell := range module.Cells {
			if cell != nil && cell.Type == "ICESTORM_DSP" {
				blocks[strings.ReplaceAll(name, `\`, "")] = cell
			}
		}
	}
	return blocks, nil
}
