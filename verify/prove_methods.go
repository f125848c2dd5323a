package verify

import (
	"context"
	"fmt"
	"slices"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/internal/products"
	"github.com/fpusim/fpusim/verify/internal/proof"
	"github.com/fpusim/fpusim/verify/internal/quotients"
	"github.com/fpusim/fpusim/verify/internal/spec"
)

// methods are tried in turn, for operands that are too wide to exhaust, before plain SAT.
var methods = []proof.Method{products.Method, quotients.Method}

// ProofMethod narrows how operations are proved.
type ProofMethod string

// The methods that can be asked for. The zero ProofMethod chooses for each operation.
const (
	ByExhaustion ProofMethod = "exhaustion"
	BySAT        ProofMethod = "sat"
)

const (
	maxExhaustedBits = 32
	// Up to this many bits, exhaustion takes a moment. Above, it takes minutes, and a solver seconds unless it meets a product.
	quickExhaustedBits = 24
	// A solver needs no help with a product of so few digits.
	plainProductDigits = 8
	// A case of an exhaustion is 2 to this many inputs, which is about a second.
	exhaustedTogether = 26
)

var multiplying = []format.Op{format.Mul, format.FMA, format.FMSub, format.FNMSub, format.FNMAdd, format.Div, format.Sqrt}

// attempt is the plan for an operation.
type attempt struct {
	proof.Plan
	// slow plans come after the others.
	slow bool
	// hopeless says why the plan cannot be expected to close. Such a one runs only under a time limit, to look for a fault.
	hopeless string
}

func (t *trial) choose(asked ProofMethod) attempt {
	p := t.problem
	_, bits := operandFields(p.Signature)
	hasCircuit, multiplies := spec.Has(p.Signature), slices.Contains(multiplying, p.Op)
	// The random port is an input like any other, which an exhaustive run only samples.
	canExhaust := bits <= maxExhaustedBits && !slices.Contains(p.Device.Roundings(), format.Stochastic)
	if canExhaust && asked != BySAT && (asked == ByExhaustion || bits <= quickExhaustedBits || multiplies || !hasCircuit || !p.HasSolver()) {
		return attempt{Plan: t.exhaustion(bits), slow: bits > quickExhaustedBits}
	}
	switch none := (proof.Plan{Method: "none"}); {
	case asked == BySAT && !hasCircuit:
		return attempt{Plan: none, hopeless: "there is no specification circuit for it"}
	case bits <= maxExhaustedBits && (asked == ByExhaustion || !hasCircuit):
		return attempt{Plan: none, hopeless: "exhaustion only samples the random bits of stochastic rounding"}
	case asked == ByExhaustion:
		return attempt{Plan: none, hopeless: fmt.Sprintf("its %d bits of operands are too many to exhaust", bits)}
	case !hasCircuit:
		return attempt{Plan: none, hopeless: fmt.Sprintf("there is no specification circuit for it, and its %d bits of operands are too many to exhaust", bits)}
	}
	for _, method := range methods {
		if plan, ok := method(p); ok {
			return attempt{Plan: plan}
		}
	}
	var a attempt
	a.Plan, _ = proof.BySAT(p)
	if f, ok := p.Operands[0].(format.IEEE); ok && multiplies && f.Precision() > plainProductDigits && asked != BySAT {
		a.slow, a.hopeless = true, fmt.Sprintf("no method is known that closes it at %d digits; with --timeout, the solver looks for a fault", f.Precision())
	}
	return a
}

// exhaustion runs every value of the operands in every mode, as verify --exhaustive does, with no trap enabled.
func (t *trial) exhaustion(bits int) proof.Plan {
	plan, model := proof.Plan{Method: "exhaustion"}, *t.model
	model.traps = 0
	for _, s := range exhaustiveSeries(&model, t.circuits, []format.Op{t.problem.Op}, 0) {
		together := exhaustedTogether
		if !s.inLanes && !s.inColumns {
			together -= 6
		}
		length := uint64(1) << min(bits, together)
		for first := uint64(0); first < 1<<bits; first += length {
			name := fmt.Sprintf("%v, inputs from %#x", s.caseAt(0).Mode, first)
			plan.Obligations = append(plan.Obligations, proof.Obligation{Name: name, Run: func(ctx context.Context) proof.Outcome {
				return t.exhaust(ctx, run{s, first, length})
			}})
		}
	}
	return plan
}

func (t *trial) exhaust(ctx context.Context, whole run) proof.Outcome {
	b, release := t.borrowBench()
	defer release()
	var checked uint64
	for at := uint64(0); at < whole.length; at += whole.blockSize {
		report, err := run{whole.series, whole.first + at, min(whole.blockSize, whole.length-at)}.check(ctx, b)
		switch checked += report.Cases; {
		case err != nil:
			return proof.GiveUp("%v", err)
		case ctx.Err() != nil:
			return proof.GiveUp("%v", ctx.Err())
		case report.Mismatches > 0:
			return t.refuteBy(ctx, b, report.Examples[0].witness)
		}
	}
	if checked != whole.length {
		return proof.GiveUp("only %d of %d inputs were run", checked, whole.length)
	}
	return proof.Outcome{Verdict: proof.Proved}
}
