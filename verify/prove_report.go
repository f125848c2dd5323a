package verify

import "cmp"

// UnitProof is the verdict on a unit.
type UnitProof struct {
	Unit string `json:"unit"`
	// Proved says that every operation in Ops is.
	Proved bool      `json:"proved"`
	Ops    []OpProof `json:"ops"`
	// LeftOut has the unit's operations that were not asked for. Nothing is claimed of them.
	LeftOut []string `json:"left_out,omitempty"`
	// Fault is the one that was planted, if any.
	Fault string `json:"fault,omitempty"`
	// Example is that of the first operation to be refuted.
	Example *Mismatch `json:"example,omitempty"`
	// Assumes lists what the proofs take on trust.
	Assumes []string `json:"assumes"`
	// Shard is set where only one of several was run, and ShardClosed if all its cases were proved.
	Shard       *Shard `json:"shard,omitempty"`
	ShardClosed bool   `json:"shard_closed,omitempty"`
}

// Verdict is what became of a proof.
type Verdict string

// The verdicts.
const (
	Proved    Verdict = "proved"
	Refuted   Verdict = "refuted"
	Undecided Verdict = "undecided"
)

// OpProof is the verdict on an operation.
type OpProof struct {
	Op      string  `json:"op"`
	Verdict Verdict `json:"verdict"`
	Method  string  `json:"method"`
	// Closed is how many of the proof's Cases are proved.
	Closed int `json:"closed"`
	Cases  int `json:"cases"`
	// Reason says why it is undecided.
	Reason string `json:"reason,omitempty"`
	// Example was run on the gates, and the exact reference finds it wrong.
	Example *Mismatch `json:"example,omitempty"`
}

func (p *ProofProgress) verdicts(unit string, shard Shard) UnitProof {
	all := UnitProof{Unit: unit, Proved: len(p.Ops) > 0, LeftOut: p.LeftOut, Fault: p.Fault, Assumes: append([]string{}, p.Assumes...)}
	if shard.Count > 1 {
		all.Shard, all.ShardClosed = &shard, true
	}
	for i, record := range p.Ops {
		own := OpProof{Op: record.Op, Verdict: Undecided, Method: record.Method, Closed: len(record.Closed), Cases: record.Cases, Example: record.Example}
		isDone := own.Cases > 0 && len(p.open(i, shard)) == 0
		switch {
		case own.Example != nil:
			own.Verdict, all.Example = Refuted, cmp.Or(all.Example, own.Example)
		case isDone && own.Closed == own.Cases:
			own.Verdict = Proved
		case isDone:
			own.Reason = "the other cases are in other shards"
		default:
			own.Reason = cmp.Or(record.Reason, "some cases were not run")
		}
		all.Ops, all.Proved = append(all.Ops, own), all.Proved && own.Verdict == Proved
		all.ShardClosed = all.ShardClosed && isDone && own.Example == nil
	}
	return all
}
