package lab

import (
	"html/template"
	"strings"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/reports/internal/drawing"
	"github.com/fpusim/fpusim/rtl/netlist"
)

// part is an element of a drawing. It is lit when one of its nets changes or, if ByLevel, is high.
type part struct {
	ID      string        `json:"id"`
	Nets    []netlist.Net `json:"nets"`
	ByLevel bool          `json:"byLevel,omitempty"`
	IsState bool          `json:"isState,omitempty"`
}

func (p *page) draw(d *device.Device) (err error) {
	if p.Datapath, p.Unit.Datapath, err = embedded(drawing.Datapath(d)); err != nil {
		return err
	}
	p.States, p.Unit.States, err = embedded(drawing.States(d.Netlist))
	return err
}

// embedded takes a picture as markup, since the drawing has escaped its names.
func embedded(picture *drawing.Picture) (template.HTML, []part, error) {
	if picture == nil {
		return "", []part{}, nil
	}
	var svg strings.Builder
	err := picture.WriteSVG(&svg)
	return template.HTML(svg.String()), each(picture.Parts, func(p drawing.Part) part {
		isState := p.Kind == drawing.State
		return part{ID: p.ID, Nets: append([]netlist.Net{}, p.Nets...), ByLevel: isState || p.Kind == drawing.Transition, IsState: isState}
	}), err
}
