package judge

import (
	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/verify/internal/reference"
)

// Declared returns the rules that a device declares, as the reference takes them.
func Declared(d *device.Device) reference.Rules {
	return reference.Rules{Tininess: d.Tininess, Edges: d.Edges, RandomBits: len(d.Ports.Random.Nets), Dot: d.Dot}
}
