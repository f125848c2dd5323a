package control_test

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/fpusim/fpusim/control"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl/netlist"
)

func digestOf(n *netlist.Netlist) string {
	var data []byte
	for _, gate := range n.Gates {
		data = append(data, byte(gate.Kind))
		for _, net := range gate.In {
			data = binary.LittleEndian.AppendUint32(data, uint32(net))
		}
	}
	for _, port := range slices.Concat(n.Inputs, n.Outputs) {
		data = fmt.Appendln(data, port.Name, port.Nets)
	}
	return fmt.Sprintf("%.8x", sha256.Sum256(data))
}

func TestGatesChangeOnlyOnPurpose(t *testing.T) {
	t.Parallel()
	text, err := os.ReadFile("testdata/gates.txt")
	if err != nil {
		t.Fatal(err)
	}
	_, units, _ := strings.Cut(string(text), "\n")
	for line := range strings.SplitSeq(strings.TrimSpace(units), "\n") {
		name, want, _ := strings.Cut(line, " ")
		if got := digestOf(build(t, name).Netlist); got != want {
			t.Errorf("%s has other gates, so its checkpoints start again; if that is meant, put %s in testdata/gates.txt", name, got)
		}
	}
}

func TestEveryNamedOperationHasHardware(t *testing.T) {
	t.Parallel()
	for _, op := range format.Ops() {
		builds := func(f string) bool {
			_, err := control.Parse(f + ":ops=" + op.String())
			return err == nil
		}
		isTransfer := op == format.CoSet || op == format.CoGet
		if !isTransfer && op != format.Dot && !slices.ContainsFunc([]string{"e4m3", "decimal32", "wehner48", "jones64"}, builds) {
			t.Errorf("%v has a signature, but no family builds it", op)
		}
	}
}
