package control_test

import (
	"strings"
	"testing"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/verify"
)

// checkExamples runs lines of the form `OP OPERAND... = RESULT [FLAGS]` on every preset.
func checkExamples(t *testing.T, formatName string, examples ...string) {
	t.Helper()
	for _, preset := range []string{"small", "balanced", "fast"} {
		unit := build(t, formatName+":"+preset)
		own := unit.Spec.Format()
		for _, example := range examples {
			question, answer, _ := strings.Cut(example, " = ")
			c, want := caseOf(t, own, question), strings.Fields(answer+" none")
			result, err := sim.Eval(t.Context(), unit, c)
			if err != nil {
				t.Fatal(err)
			}
			to := c.Op.Result(own)
			if word, err := to.Parse(want[0], c.Mode); err != nil || word != result.Result || result.Flags.String() != want[1] {
				t.Errorf("%v: %s, but got %s %v (%v)", unit.Spec, example, result.Result.Hex(to.Width()), result.Flags, err)
			}
		}
	}
}

func TestWehnersExamples(t *testing.T) {
	t.Parallel()
	checkExamples(t, "wehner48",
		"from_i32 1 = 0x000000008000",
		"add 1 2 = 0x400000008001",
		"div 1 3 = 0x2aaaaaaa7ffe",
		"div 1 10 = 0x4ccccccc7ffc",
		"div 0x1efeb1f08000 0x200000008000 = 0x7e644fe67fff",
		"from_f64 3.141592653589793 = 0x490fdaa28001",
		"fint 0x490fdaa28001 = 3",
		"ffrac 0x490fdaa28001 = 0x10fdaa207ffd",
		"times_ten 9.9609375 = 99.609375",
		"tenth 1 = 0x4ccccccc7ffc",
		"to_bytes 1 = 0x000000000080",
		"sub 1 0x1p-32 = 1",
		"div 1 0 = overflow divide-by-zero",
		"mul 1e9000 1e9000 = overflow overflow",
		"mul 1e-9000 1e-9000 = 0 underflow",
		"sub overflow overflow = overflow",
	)
}

func TestJonessExamples(t *testing.T) {
	t.Parallel()
	checkExamples(t, "jones64",
		"unpack 0.5 = 0x0000000040000000",
		"float 1 = 0x0000000140000000",
		"unpack 1.5 = 0x0000000160000000",
		"neg 0x0000000160000000 = 0x00000001a0000000",
		"div 1 4 = 0xffffffff40000000",
		"mul 0.25 0.25 = 0xfffffffd40000000",
		"div 1 10 = 0xfffffffd66666666",
		"float 0 = 0x8000000000000000",
		"int_floor -1.5 = -2 inexact",
		"int_trunc -1.5 = -1 inexact",
		"int_round -1.5 = -1 inexact",
		"int_round 1.5 = 2 inexact",
		"test -1.5 = -1",
		"normalize 0x0000001f00000001 = 1",
		"neg 0x0000000080000000 = 1",
		"pack 0xfffffffd66666666 = 0x3dcccccc inexact",
		"to_f32 0xfffffffd66666666 = 0x3dcccccd inexact",
		"add 0x7fffffff7fffffff 0x7fffffff7fffffff = 0x7fffffff7fffffff overflow",
		"mul 0x8000000040000000 0.5 = 0 underflow",
	)
}

func TestCalculatorsAgreeWithTheReference(t *testing.T) {
	t.Parallel()
	for _, name := range []string{
		"wehner48:small", "wehner48:fast", "wehner-m40e8:div=restoring,adder=brent-kung", "wehner-m9e4:small,div=srt4,mul=booth4",
		"jones64:small", "jones64:div=nonperforming,adder=carry-select", "jones64:fast",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			checkCorners(t, name, 100)
		})
	}
}

// checkPlan fails unless a plan checks just that many cases, and all agree.
func checkPlan(t *testing.T, name string, plan verify.Plan, cases uint64) {
	t.Helper()
	report, err := verify.Check(t.Context(), build(t, name), plan, verify.Options{})
	if err != nil || report.Mismatches > 0 || report.Cases != cases {
		t.Errorf("%s: %d cases of %d, %v: %+v", name, report.Cases, cases, err, report.Examples)
	}
}

// checkWehnerExhaustively takes every operand of each operation that reads the format or its cells.
func checkWehnerExhaustively(t *testing.T, name string, modes []format.Rounding) {
	t.Helper()
	spec := build(t, name).Spec
	plan, cases := verify.Plan{Exhaustive: true, Modes: modes}, uint64(0)
	for _, op := range spec.Ops() {
		if width := op.Operand(spec.Format()).Width(); width <= spec.Format().Width() {
			plan.Ops = append(plan.Ops, op)
			cases += uint64(len(modes)) << (width * op.Arity())
		}
	}
	checkPlan(t, name, plan, cases)
}

func TestTheTiniestWehnerFormatExhaustively(t *testing.T) {
	t.Parallel()
	checkWehnerExhaustively(t, "wehner-m4e2:small", []format.Rounding{format.NearestEven})
}
