package driver

import "github.com/fpusim/fpusim/datapath/format"

// LoadPlanes is [Many.Load] for cases of one operation that are bit planes already, end to
// end: those of the mode port and of any random port, and then those of each operand's format. No trap is enabled.
func (m *Many) LoadPlanes(lanes Lanes, op format.Op, planes []uint64) error {
	operation, err := m.device.Operation(op)
	if err != nil {
		return err
	}
	lanes = lanes[:len(m.handshakes)]
	for port, wires := range m.request {
		width, constant := 0, uint64(0)
		switch i := port - firstOperand; {
		case port == opPort:
			constant = operation.Code
		case port == modePort, port == randomPort:
			width = len(wires)
		case i >= 0 && i < len(operation.Operands):
			width = operation.Operands[i].Width()
		}
		driven := min(width, len(wires))
		drive(wires[:driven], planes, lanes)
		for i, w := range wires[driven:] {
			for word, chosen := range lanes {
				w.set(word, w.get(word)&^chosen|-(constant>>i&1)&chosen)
			}
		}
		planes = planes[width*len(lanes):]
	}
	return nil
}

// ReadPlanes puts what some lanes show now into their places in the planes of the result, the
// flags and no_result, which lie end to end. Call it before the machine's Clock.
func (m *Many) ReadPlanes(lanes Lanes, planes []uint64) {
	lanes = lanes[:len(m.handshakes)]
	for _, wires := range m.response {
		read(wires, planes, lanes)
		planes = planes[len(wires)*len(lanes):]
	}
}
