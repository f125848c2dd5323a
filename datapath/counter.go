package datapath

import "github.com/fpusim/fpusim/rtl"

// Counter counts the steps of a loop down to zero.
type Counter struct{ rtl.Reg[rtl.Bus] }

// NewCounter adds a counter. Set loads it.
func NewCounter(m *rtl.Module, name string, width int) Counter { return Counter{m.Reg(name, width)} }

// Decrement takes one from the count at the next edge, if the enclosing conditions hold.
func (c Counter) Decrement() { c.Set(Adder(Sklansky).Offset(c.Q, -1)) }

// IsZero is high while the count is zero.
func (c Counter) IsZero() rtl.Bit { return rtl.Label("count_is_zero", c.Q.IsZero()) }
