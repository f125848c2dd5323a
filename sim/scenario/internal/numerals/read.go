package numerals

import (
	"math/big"
	"strings"

	"github.com/fpusim/fpusim/datapath/format"
)

// Read returns the word that decimal text stands for. If any word prints as
// that text, it is one of them, so printing and reading again never drifts.
func (c *Converter) Read(text string, comma bool) (format.Word, error) {
	text = strings.TrimSpace(text)
	if strings.EqualFold(text, overflowText) {
		return c.format.Parse(text, format.TowardZero)
	}
	n, negative, err := parse(text, comma, c.readDigits())
	if err != nil || n.digits == "" {
		return format.Word{}, err
	}
	x := c.settle(n, c.estimate(n), negative)
	if negative {
		x = c.operate(format.Neg, x)
	}
	return x, nil
}

// readDigits is one more than are ever printed. Any further ones are dropped.
func (c *Converter) readDigits() int { return len(c.cellLimit) + 1 }

// estimate takes the digits in by shift and add, and then scales on the spot.
func (c *Converter) estimate(n numeral) format.Word {
	x := c.constant(n.digits[:1], 0)
	for _, digit := range n.digits[1:] {
		x = c.operate(format.Add, c.operate(format.TimesTen, x), c.constant(string(digit), 0))
	}
	places := n.exponent + 1 - len(n.digits)
	for ; places > 0 && !c.isOverflow(x) && !c.isZero(x); places-- {
		x = c.operate(format.TimesTen, x)
	}
	for ; places < 0 && !c.isZero(x); places++ {
		x = c.operate(format.Tenth, x)
	}
	return x
}

// settle moves an estimate to the least word whose digits, before any rounding,
// reach the numeral. Both conversions truncate, so without this a number would
// lose a little on every trip.
func (c *Converter) settle(n numeral, estimate format.Word, negative bool) format.Word {
	line := c.numberLine(negative)
	isExact := false
	reached := line.search(line.place(estimate), func(x format.Word) bool {
		x, places := c.scale(x)
		order := c.digits(x, places, c.readDigits()).compare(n)
		if order >= 0 {
			isExact = order == 0
		}
		return order >= 0
	})
	if isExact {
		return line.word(reached)
	}
	// The word below may be the one that rounds to the numeral.
	for _, method := range []Method{Full, Calculator} {
		for _, place := range []*big.Int{reached, step(reached, -1)} {
			if !line.has(place) {
				continue
			}
			if printed, _ := c.rounded(line.word(place), method); printed == n {
				return line.word(place)
			}
		}
	}
	switch {
	case !line.has(reached):
		return c.operate(format.TimesTen, line.word(line.last)) // overflows, and flags it
	case reached.Cmp(line.first) == 0:
		return c.operate(format.Tenth, line.word(line.first)) // underflows likewise
	}
	return line.word(reached)
}
