package verify

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"io"
	"os"
	"slices"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim/source"
	"github.com/fpusim/fpusim/verify/internal/judge"
	"github.com/fpusim/fpusim/verify/internal/reference"
)

const (
	checkpointVersion  = 1
	maxCheckpointBytes = 64 << 20
)

// Checkpoint is how far one shard of a plan has come. It is stored as JSON.
type Checkpoint struct {
	Version int    `json:"fpusim_checkpoint"`
	Unit    string `json:"unit"`
	// Netlist is a digest of the unit's gates.
	Netlist string `json:"netlist"`
	// Plan describes the cases, and Fingerprint is a digest of them.
	Plan        string `json:"plan"`
	Fingerprint string `json:"fingerprint"`
	Shard       Shard  `json:"shard"`
	// Size is the number of cases in the shard, or 0 for files and for a soak by duration.
	Size     uint64 `json:"size"`
	Finished bool   `json:"finished"`
	// Seconds is how long a soak by duration has run.
	Seconds float64 `json:"seconds,omitempty"`
	// Report covers the shard's first cases, without a gap.
	Report Report `json:"report"`
	// Proof is set for a proof, whose Size and Report are empty.
	Proof *ProofProgress `json:"proof,omitempty"`
	// Earlier has the runs of the same plan on gates that the unit has since lost, oldest first. They count for nothing.
	Earlier []Checkpoint `json:"earlier,omitempty"`

	path string
}

// ReadCheckpoint reads a stored checkpoint. If there is no file, the error wraps [os.ErrNotExist].
func ReadCheckpoint(path string) (Checkpoint, error) {
	file, err := os.Open(path)
	if err != nil {
		return Checkpoint{}, cannotRead(path, err)
	}
	defer func() { _ = file.Close() }() // it was only read
	return decodeCheckpoint(file, path)
}

func decodeCheckpoint(r io.Reader, path string) (Checkpoint, error) {
	var text bytes.Buffer
	for line, err := range source.Lines(io.LimitReader(r, maxCheckpointBytes), path) {
		if err != nil {
			return Checkpoint{}, fmt.Errorf("not a checkpoint: %w", err)
		}
		text.WriteString(line.Text + "\n")
	}
	c := Checkpoint{path: path}
	// A field of the wrong type leaves the others read, so a later version still shows as such.
	err := json.Unmarshal(text.Bytes(), &c)
	switch {
	case c.Version > checkpointVersion:
		return c, fmt.Errorf("%s is a checkpoint of version %d, and this fpusim reads up to %d; use the fpusim that wrote it", path, c.Version, checkpointVersion)
	case c.Proof != nil && c.Proof.Version > proofVersion:
		return c, fmt.Errorf("%s is of a proof of version %d, and this fpusim reads up to %d; use the fpusim that wrote it", path, c.Proof.Version, proofVersion)
	case c.Version < 1 && err != nil:
		return c, fmt.Errorf("%s is not a whole checkpoint, as verify --checkpoint writes: %w", path, err)
	case c.Version < 1:
		return c, fmt.Errorf("%s is not a whole checkpoint, as verify --checkpoint writes", path)
	case err != nil:
		return c, fmt.Errorf("%s is damaged: %w", path, err)
	case !c.addsUp():
		return c, fmt.Errorf("%s is damaged: its numbers do not add up", path)
	}
	return c, nil
}

func (c *Checkpoint) addsUp() bool {
	var recounted Report
	recounted.add(c.Report)
	fits := c.Size == 0 || c.done() == c.Size || c.done() < c.Size && !c.Finished
	return fits && c.Seconds >= 0 && c.Shard.validate() == nil && c.Netlist != "" && c.Fingerprint != "" &&
		(c.Proof == nil || c.Proof.addsUp(c.Shard)) &&
		recounted.Skipped == c.Report.Skipped && c.Report.Mismatches <= c.Report.Cases &&
		uint64(len(c.Report.Examples)) == min(c.Report.Mismatches, maxExamples)
}

func (c *Checkpoint) done() uint64 { return c.Report.Cases + c.Report.Skipped }

func (c *Checkpoint) name() string {
	if c.path == "" {
		return "the checkpoint of shard " + c.Shard.String()
	}
	return c.path
}

func (c *Checkpoint) clone() Checkpoint {
	copied := *c
	copied.Report = Report{}
	copied.Report.add(c.Report)
	return copied
}

// sameCampaign returns an error unless the checkpoint is of the same gates, cases and sharding as the other.
func (c *Checkpoint) sameCampaign(other *Checkpoint, otherName string) error {
	switch {
	case c.Netlist != other.Netlist:
		return fmt.Errorf("%s is of another netlist: %s (%.12s), but %s is of %s (%.12s)", c.name(), c.Unit, c.Netlist, otherName, other.Unit, other.Netlist)
	case c.Plan != other.Plan:
		return fmt.Errorf("%s is of other cases: %s, but %s is of %s", c.name(), c.Plan, otherName, other.Plan)
	case other.Proof != nil && (c.Fingerprint != other.Fingerprint || !c.Proof.hasCasesOf(other.Proof)):
		return fmt.Errorf("%s is of other cases than %s: the proof is split in another way", c.name(), otherName)
	case c.Fingerprint != other.Fingerprint:
		return fmt.Errorf("%s is of other cases than %s: the files or the generator have changed", c.name(), otherName)
	case c.Shard.Count != other.Shard.Count:
		return fmt.Errorf("%s is shard %v, but %s is %v: shards of different counts overlap", c.name(), c.Shard, otherName, other.Shard)
	}
	return nil
}

// restore fills in what identifies the campaign, and takes up where its checkpoint left off.
func (c *campaign) restore(plan Plan) error {
	if c.Save == nil && c.Resume == nil {
		return nil
	}
	if c.Coverage || c.Faults {
		return errors.New("a checkpoint does not hold coverage or faults; measure those in a run of their own")
	}
	fingerprint, err := c.suite.fingerprint()
	if err != nil {
		return err
	}
	c.state = Checkpoint{
		Version: checkpointVersion, Unit: c.device.Name, Netlist: deviceDigest(c.device),
		Plan: plan.describe(), Fingerprint: fingerprint, Shard: plan.Shard, Size: c.suite.size(),
	}
	if c.Resume == nil || c.state.supersedes(*c.Resume, c.Options) {
		return nil
	}
	err = c.Resume.sameCampaign(&c.state, "this run")
	if err == nil && (c.Resume.Shard != plan.Shard || c.Resume.Size != c.state.Size) {
		err = fmt.Errorf("%s is shard %v, but this run is %v", c.Resume.name(), c.Resume.Shard, plan.Shard)
	}
	if err != nil {
		return fmt.Errorf("%w; give another checkpoint file, or delete it to start again", err)
	}
	c.state = c.Resume.clone()
	if c.state.Finished {
		c.note(c.state.name() + " is finished already; this is its report")
	} else {
		c.note(fmt.Sprintf("resuming %s after %d cases", c.state.name(), c.state.done()))
	}
	return nil
}

// supersedes reports whether an old checkpoint is of the same run on gates that the unit has since lost, and then keeps it.
func (c *Checkpoint) supersedes(old Checkpoint, options Options) bool {
	if old.Unit != c.Unit || old.Plan != c.Plan || old.Shard != c.Shard || old.Netlist == c.Netlist {
		return false
	}
	cases := old.Report.Cases
	if old.Proof != nil {
		cases, _ = old.Proof.progress(old.Shard)
	}
	options.note(fmt.Sprintf("the gates of %s are not those of %s; its report of %d cases stays in the file under \"earlier\", and the run starts again",
		old.Unit, old.name(), cases))
	c.Earlier, old.Earlier = old.Earlier, nil
	c.Earlier = append(slices.Clip(c.Earlier), old)
	return true
}

// deviceDigest covers all that decides a result, and no name but the ports'.
func deviceDigest(d *device.Device) string {
	var data []byte
	n := d.Netlist
	for _, gate := range n.Gates {
		data = append(data, byte(gate.Kind))
		for _, net := range gate.In {
			data = binary.LittleEndian.AppendUint32(data, uint32(net))
		}
	}
	hash := sha256.New()
	hash.Write(data)
	for _, port := range slices.Concat(n.Inputs, n.Outputs) {
		fmt.Fprintln(hash, port.Name, port.Nets)
	}
	if d.Origin != nil {
		describeInto(hash, d)
	}
	return digestOf(hash)
}

// describeInto writes what a description decides. The port names of a unit of the catalogue say all that.
func describeInto(w io.Writer, d *device.Device) {
	p := &d.Ports
	for _, port := range append([]device.Port{p.Reset, p.Tied, p.Op, p.Mode, p.Traps, p.Result, p.Flags, p.NoResult, p.InValid, p.InReady, p.OutValid, p.OutReady}, p.Operands...) {
		fmt.Fprintln(w, port.Nets, port.Inverted)
	}
	for _, operation := range d.Operations {
		var operands []string
		for _, f := range operation.Operands {
			operands = append(operands, digestible(f))
		}
		fmt.Fprintln(w, operation.Op, operation.Code, operands, digestible(operation.Result))
	}
	for _, mode := range d.Modes {
		fmt.Fprintln(w, mode.Rounding, mode.Code)
	}
	fmt.Fprintln(w, d.Protocol, d.Tininess, d.MissingFlags, d.Allowed, d.Uninitialized)
	if rules := judge.Declared(d); rules != (reference.Rules{Tininess: d.Tininess}) {
		fmt.Fprintln(w, rules, p.Random.Nets, p.Random.Inverted)
	}
}

// digestible spells a format as stored digests have it.
func digestible(f format.Format) string {
	if f, ok := f.(format.IEEE); ok && f.Specials == format.AsIEEE {
		return fmt.Sprintf("{%d %d}", f.ExponentBits, f.FractionBits)
	}
	return fmt.Sprint(f)
}

func digestOf(h hash.Hash) string { return hex.EncodeToString(h.Sum(nil)) }
