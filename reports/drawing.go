package reports

import (
	"io"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/reports/internal/drawing"
)

// WriteDatapath draws a device as a block diagram in SVG: its registers, adders, shifters and
// multiplexers, and the buses between them with their widths.
func WriteDatapath(w io.Writer, d *device.Device) error { return drawing.Datapath(d).WriteSVG(w) }
