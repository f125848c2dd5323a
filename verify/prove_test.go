package verify_test

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/verify"
)

const binary32Adder = "binary32:fast,stages=0,ops=add+sub"

func needABC(t *testing.T) {
	t.Helper()
	if _, err := exec.LookPath("berkeley-abc"); err != nil && os.Getenv("CI") == "" {
		t.Skip(err)
	}
}

func valuesOf(key string) []string {
	options := control.Options()
	return options[slices.IndexFunc(options, func(o control.Option) bool { return o.Key == key })].Values
}

func TestTheAddersAreProvedEqual(t *testing.T) {
	t.Parallel()
	proveAdders(t, "binary16:fast,stages=0,ops=add+sub")
}

func proveAdders(t *testing.T, unit string) {
	t.Helper()
	needABC(t)
	adders := valuesOf("adder")
	first := build(unit + ",adder=" + adders[0])
	for _, adder := range adders[1:] {
		if proof := must(verify.Prove(t.Context(), first, build(unit+",adder="+adder))); !proof.Equal || len(proof.Ops) != 2 {
			t.Errorf("%s and %s: %+v", adders[0], adder, proof.Counterexample)
		}
	}
}

func TestAPlantedFaultYieldsACounterexample(t *testing.T) {
	t.Parallel()
	needABC(t)
	unit := build(binary32Adder + ",traps=on")
	for _, net := range slices.Concat(unit.Pins().Result[31:], unit.Pins().Flags[2:3], unit.Pins().NoResult) {
		proof := must(verify.Prove(t.Context(), unit, must(verify.Plant(unit, fmt.Sprint(net, "=0")))))
		if c := proof.Counterexample; proof.Equal || c.Answers[0].String() == c.Answers[1].String() {
			t.Errorf("net %d stuck low: %+v", net, proof)
		}
	}
}
