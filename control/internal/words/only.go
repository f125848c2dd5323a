package words

import "github.com/fpusim/fpusim/rtl"

// Only is [rtl.Module.While] for a body that builds hardware, and a condition that no hardware needs.
func Only(m *rtl.Module, condition func() rtl.Bit, body func()) {
	end := m.Aside()
	holds := condition()
	end()
	m.While(holds, body)
}
