package export

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/fpusim/fpusim/rtl/internal/logic"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// Options are for both styles of Verilog.
type Options struct {
	// Top names the top module. If it is empty, the design does.
	Top string
	// Header is lines of comment for the head of the file.
	Header []string
	// NoPowerUp leaves out the registers' power-up values, which a chip lacks. A design may rely
	// on them, so reset gives them instead, to all but the registers of [rtl.Pipeline].
	NoPowerUp bool
}

var errNoReset = errors.New("the design has registers but no reset, so nothing could take the place of their power-up values")

func (o Options) writeHeader(w io.Writer) {
	for _, line := range o.Header {
		quoted := strconv.QuoteToGraphic(line)
		fmt.Fprintln(w, strings.TrimSpace("// "+quoted[1:len(quoted)-1]))
	}
}

var stageRegister = regexp.MustCompile(`(^|\.)pipeline(_\d+)?\.stage\d+`)

// lackingReset finds the flip-flops that reset does not give their power-up values, but for those of pipelines.
func lackingReset(n *netlist.Netlist) (lacking map[netlist.Net]bool, err error) {
	reset, levels := n.Port(netlist.ResetPort), make([]netlist.Net, len(n.Gates))
	for i, gate := range n.Gates {
		switch {
		case gate.Kind == netlist.Constant:
			levels[i] = netlist.Net(i)
		case gate.Kind.IsLogic():
			levels[i] = logic.EvaluateUnknown(gate.Kind, levels[gate.In[0]], levels[gate.In[1]], levels[gate.In[2]])
		case len(reset) == 1 && reset[0] == netlist.Net(i):
			levels[i] = netlist.One
		default:
			levels[i] = logic.Unknown
		}
	}
	lacking = map[netlist.Net]bool{}
	for i, gate := range n.Gates {
		if gate.Kind == netlist.Flop && levels[gate.In[0]] != gate.In[1] {
			lacking[netlist.Net(i)] = true
		}
	}
	for _, signal := range n.Signals {
		if signal.Register && stageRegister.MatchString(n.Scoped(signal.Module, signal.Name)) {
			for _, net := range signal.Nets {
				delete(lacking, net)
			}
		}
	}
	if len(lacking) > 0 && len(reset) != 1 {
		return nil, errNoReset
	}
	return lacking, nil
}
