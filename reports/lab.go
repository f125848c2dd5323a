package reports

import (
	"io"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/reports/internal/lab"
)

// LabExample is a link at the head of a device's page.
type LabExample struct {
	Title string
	// Address is what follows the # of the page's address, such as op=div&a=1&b=3.
	Address string
}

// WriteLab writes a web page that runs a device's gates in the browser, a cycle at a time, and needs no other
// file. It opens at the first example, if there is one. A device that needs a program, or is too large, is refused.
func WriteLab(w io.Writer, d *device.Device, examples ...LabExample) error {
	links := make([]lab.Example, len(examples))
	for i, example := range examples {
		links[i] = lab.Example(example)
	}
	return lab.Write(w, d, links)
}
