package bind

import (
	"fmt"
	"strings"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/verify/description/internal/sheet"
)

// dotOperands finds the ports of a0.., b0.., c and any scales.
func (w *wiring) dotOperands() []device.Port {
	ports := append(w.elements(sheet.A), w.elements(sheet.B)...)
	ports = append(ports, w.exactly(sheet.C, w.Dot.Accumulator, "change acc"))
	if w.Dot.Scaled {
		ports = append(ports, w.exactly(sheet.ScaleA, format.Scale{}, "name a slice"), w.exactly(sheet.ScaleB, format.Scale{}, "name a slice"))
	}
	return ports
}

func (w *wiring) require(role sheet.Role) bool {
	if !w.has(role) {
		w.fail(w.lineOf(role), "[ports] lacks %s, which dot needs", role)
	}
	return w.has(role)
}

func (w *wiring) exactly(role sheet.Role, f format.Format, advice string) device.Port {
	port := w.port(role, true)
	if w.require(role) && len(port.Nets) != f.Width() {
		w.wrongSize(role, port, fmt.Sprintf("dot needs %d for %s; %s", f.Width(), f.Name(), advice))
	}
	return port
}

// elements takes a list that has a port for each, from the first; or one port that has them all, the first lowest.
func (w *wiring) elements(role sheet.Role) (ports []device.Port) {
	parts, terms, element, line := w.Ports[role], w.Dot.Terms, w.Dot.Element, w.lineOf(role)
	switch {
	case !w.require(role):
	case terms == 1:
		ports = append(ports, w.exactly(role, element, "change the format"))
	case len(parts) == terms:
		for _, part := range parts {
			port := w.join(role, []string{part}, true)
			if ports = append(ports, port); len(port.Nets) != element.Width() {
				w.fail(line, "%q has %s, but an element of %s has %d", part, bits(len(port.Nets)), element.Name(), element.Width())
			}
		}
	case len(parts) == 1:
		text, inverted := strings.CutPrefix(strings.TrimSpace(parts[0]), "!")
		nets := w.find(strings.TrimSpace(text), true, line)
		if w.drive(nets, text, string(role), line); len(nets) != terms*element.Width() {
			w.wrongSize(role, device.Port{Nets: nets}, fmt.Sprintf("%d elements of %s have %d; change dot or the format, or name a slice", terms, element.Name(), terms*element.Width()))
			return nil
		}
		ports = make([]device.Port, terms)
		for i, net := range nets {
			ports[i/element.Width()] = withBit(ports[i/element.Width()], net, inverted)
		}
	default:
		w.fail(line, "%s lists %d ports, but the dot product has %d terms; give one for each, or one that has them all", role, len(parts), terms)
	}
	return ports
}
