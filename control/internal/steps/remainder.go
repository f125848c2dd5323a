package steps

import (
	"github.com/fpusim/fpusim/datapath"
	"github.com/fpusim/fpusim/rtl"
)

// StartRemainder begins a division whose first quotient bit has weight 2^places,
// and which stops at the quotient's units: places + 1 steps. Remainder.Done runs
// as the accumulator takes twice the remainder, and MQ the quotient's low bits.
func (d *Divider) StartRemainder(places rtl.Bus) {
	d.Count.Set(Resize(places, d.Count.Q.Width()))
	d.start()
}

// unlessRemainderOwes ends a step without add-back. If a remainder's last step goes
// negative, no next step can make up for it, so it goes to the closing add instead.
func (d *Divider) unlessRemainderOwes(trial datapath.Trial, endStep func()) {
	d.If(d.owes(trial), func() { d.restore(trial) }).Else(endStep)
}

func (d *Divider) owes(trial datapath.Trial) rtl.Bit {
	return rtl.All(d.Remainder.Active, d.Count.IsZero(), trial.Negative)
}

func (d *Divider) closingAdd() {
	restored := d.restored()
	d.record(restored, rtl.Low)
	d.Say("No next step can make up for that, and the remainder itself is wanted.")
	d.tellAddBack(restored)
	d.Remainder.finish()
}
