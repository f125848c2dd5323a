package verify

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/fpusim/fpusim/control/device"
)

// proofVersion must rise whenever an obligation comes to mean something else under the same name.
const proofVersion = 1

// ProofProgress is the part of a [Checkpoint] that says how far a proof has come.
type ProofProgress struct {
	Version int          `json:"fpusim_proof"`
	Ops     []OpProgress `json:"ops"`
	Assumes []string     `json:"assumes,omitempty"`
	// LeftOut and Fault are as in [UnitProof].
	LeftOut []string `json:"left_out,omitempty"`
	Fault   string   `json:"fault,omitempty"`
}

// OpProgress is that of one operation.
type OpProgress struct {
	Op     string `json:"op"`
	Method string `json:"method"`
	// Cases counts those of all shards. Closed numbers those of this one that are proved, from 0 and in order.
	Cases   int       `json:"cases"`
	Closed  []int     `json:"closed"`
	Reason  string    `json:"reason,omitempty"`
	Example *Mismatch `json:"example,omitempty"`
}

// maxProofCases is far more than any plan has.
const maxProofCases = 1 << 20

// has deals an operation's cases out in turn, starting one shard further on for each operation.
func (s Shard) has(op, number int) bool { return (op+number)%s.Count == s.Index-1 }

// open lists the cases of an operation that a shard has yet to close.
func (p *ProofProgress) open(op int, shard Shard) (open []int) {
	for number := range p.Ops[op].Cases {
		if _, closed := slices.BinarySearch(p.Ops[op].Closed, number); !closed && shard.has(op, number) {
			open = append(open, number)
		}
	}
	return open
}

func (p *ProofProgress) progress(shard Shard) (done, total uint64) {
	for i, record := range p.Ops {
		done += uint64(len(record.Closed))
		total += uint64(len(record.Closed) + len(p.open(i, shard)))
	}
	return done, total
}

func (p *ProofProgress) clone() *ProofProgress {
	copied := *p
	copied.Ops = slices.Clone(p.Ops)
	for i := range copied.Ops {
		copied.Ops[i].Closed = append([]int{}, p.Ops[i].Closed...)
	}
	return &copied
}

func (p *ProofProgress) addsUp(shard Shard) bool {
	for op, record := range p.Ops {
		last := -1
		for _, number := range record.Closed {
			if number <= last || number >= record.Cases || !shard.has(op, number) {
				return false
			}
			last = number
		}
		if record.Cases < 0 || record.Cases > maxProofCases {
			return false
		}
	}
	return p.Version > 0 && len(p.Ops) > 0
}

func (p *ProofProgress) hasCasesOf(other *ProofProgress) bool {
	return p != nil && slices.EqualFunc(p.Ops, other.Ops, func(a, b OpProgress) bool { return a.Op == b.Op && a.Method == b.Method && a.Cases == b.Cases })
}

// restore fills in what identifies the proof, and takes up the cases that its checkpoint has closed.
func (p *prover) restore(d *device.Device, plan ProofPlan) error {
	c, hash := &p.state, sha256.New()
	c.Proof = &ProofProgress{Version: proofVersion, Assumes: assumptions(p.trials), Fault: plan.Fault}
	for _, op := range d.Ops() {
		if !slices.ContainsFunc(p.trials, func(t *trial) bool { return t.problem.Op == op }) {
			c.Proof.LeftOut = append(c.Proof.LeftOut, op.String())
		}
	}
	fmt.Fprintln(hash, proofVersion, c.Proof.Assumes)
	for _, t := range p.trials {
		c.Proof.Ops = append(c.Proof.Ops, OpProgress{Op: t.problem.Op.String(), Method: t.Method, Cases: len(t.Obligations)})
		fmt.Fprintln(hash, t.problem.Op, t.Method)
		for _, obligation := range t.Obligations {
			fmt.Fprintln(hash, obligation.Name)
		}
	}
	if p.Save == nil && p.Resume == nil {
		return nil
	}
	c.Version, c.Unit, c.Netlist, c.Plan, c.Fingerprint = checkpointVersion, d.Name, deviceDigest(d), plan.describe(), digestOf(hash)
	old := p.Resume
	if old == nil || c.supersedes(*old, p.Options) {
		return nil
	}
	err := old.sameCampaign(c, "this run")
	if err == nil && old.Shard != c.Shard {
		err = fmt.Errorf("%s is shard %v, but this run is %v", old.name(), old.Shard, c.Shard)
	}
	if err != nil {
		return fmt.Errorf("%w; give another checkpoint file, or delete it to start again", err)
	}
	// A refutation is not taken over, but found and replayed again.
	for i, record := range old.Proof.clone().Ops {
		if record.Example == nil {
			c.Proof.Ops[i].Closed = record.Closed
		}
	}
	c.Earlier = old.Earlier
	done, total := c.Proof.progress(c.Shard)
	p.note(fmt.Sprintf("resuming %s with %d of %d cases closed", old.name(), done, total))
	return nil
}

// describe says what is proved, as the command's flags do.
func (p ProofPlan) describe() string {
	text := "prove"
	if ops := (Plan{Ops: p.Ops}).tidied().Ops; len(ops) > 0 {
		text += " --op " + joined(ops, "+")
	}
	if p.Method != "" {
		text += " --method " + string(p.Method)
	}
	if p.Strict {
		text += " --strict"
	}
	if p.Fault != "" {
		text += " --fault " + p.Fault
	}
	return text
}

// MergeProofs is [Merge] for the shards of a proof. One that is unfinished leaves its operations undecided.
func MergeProofs(shards []Checkpoint) (UnitProof, error) {
	shards, err := inOrder(shards)
	if err != nil {
		return UnitProof{}, err
	}
	if err := refuseGaps(shards); err != nil {
		return UnitProof{}, err
	}
	for _, c := range shards {
		if c.Proof == nil {
			return UnitProof{}, fmt.Errorf("%s is not of a proof", c.name())
		}
		if !c.addsUp() {
			return UnitProof{}, fmt.Errorf("%s is damaged: its numbers do not add up", c.name())
		}
	}
	whole := shards[0].Proof.clone()
	for _, c := range shards[1:] {
		for i, part := range c.Proof.Ops {
			record := &whole.Ops[i]
			record.Closed = slices.Sorted(slices.Values(append(record.Closed, part.Closed...)))
			record.Reason, record.Example = cmp.Or(record.Reason, part.Reason), cmp.Or(record.Example, part.Example)
		}
	}
	return whole.verdicts(shards[0].Unit, Shard{Index: 1, Count: 1}), nil
}
