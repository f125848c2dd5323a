package chart

// Captioned is a chart with a line of text at the foot of its picture. Charts that share a picture say it once.
type Captioned struct {
	Chart
	Caption string
}

func (c Captioned) panel() (panel, error) {
	p, err := c.Chart.panel()
	p.captions = append(p.captions, c.Caption)
	return p, err
}
