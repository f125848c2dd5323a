package numerals

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// Method is how the digits are found, and how many.
type Method uint8

const (
	// Full is on the spot. Of a 32-bit mantissa it gives ten digits up to 4.294967295, and nine, rounded, above.
	Full Method = iota
	// Calculator is on the spot, rounded to one digit fewer than Full's least.
	Calculator
	// ByDivision is long division by any base, for as many digits as an integer of a mantissa's width holds.
	ByDivision
)

// Notation says where the point stands.
type Notation uint8

const (
	// Automatic is plain unless that needs many zeros.
	Automatic Notation = iota
	// Plain has no exponent.
	Plain
	// Scientific has one digit before the point.
	Scientific
)

// Form is a way to print. Its zero value is a good one.
type Form struct {
	Method   Method
	Base     int // of ByDivision, from 2 to 36
	Notation Notation
	Comma    bool
}

const (
	alphabet     = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	overflowText = "overflow"
)

// numeral is a magnitude above zero: digits with no zero at either end, and the place of the first.
type numeral struct {
	digits   string
	exponent int
}

// numeralOf takes digits of which the given number stand before the point, and keeps at most count of them.
func numeralOf(digits string, beforePoint, count int) numeral {
	significant := strings.TrimLeft(digits, "0")
	exponent := beforePoint - 1 - (len(digits) - len(significant))
	return numeral{strings.TrimRight(significant[:min(count, len(significant))], "0"), exponent}
}

func (n numeral) compare(m numeral) int {
	return cmp.Or(cmp.Compare(n.exponent, m.exponent), strings.Compare(n.digits, m.digits))
}

// text lays the digits out. At most known of them were computed.
func (n numeral) text(form Form, known int) string {
	const mostLeadingZeros = 5
	point, marker := ".", "E"
	if form.Comma {
		point = ","
	}
	if form.Method == ByDivision && form.Base != 10 {
		marker = "@" // E may be a digit
	}
	pointAfter := func(digits string, count int) string {
		if count >= len(digits) {
			return digits + strings.Repeat("0", count-len(digits))
		}
		return digits[:count] + point + digits[count:]
	}
	if form.Notation == Scientific || form.Notation == Automatic && (n.exponent < -mostLeadingZeros || n.exponent >= known) {
		return pointAfter(n.digits, 1) + marker + strconv.Itoa(n.exponent)
	}
	return pointAfter(strings.Repeat("0", max(-n.exponent, 0))+n.digits, max(n.exponent, 0)+1)
}

var decimalNumeral = regexp.MustCompile(`^([-+]?)(\d*)(?:([.,])(\d*))?(?:[eE]([-+]?\d+))?$`)

var pasted = strings.NewReplacer("−", "-", "–", "-", "_", "")

// parse splits decimal text. The numeral of a zero has no digits.
func parse(text string, comma bool, count int) (n numeral, negative bool, err error) {
	parts := decimalNumeral.FindStringSubmatch(pasted.Replace(text))
	if parts == nil || parts[2]+parts[4] == "" {
		return n, false, fmt.Errorf("%.40q is no decimal number", text)
	}
	sign, whole, point, fraction := parts[1], parts[2], parts[3], parts[4]
	if point == "," && !comma {
		return n, false, fmt.Errorf("the comma in %.40q may group thousands; it is a decimal comma only after `readout comma`", text)
	}
	// An exponent too long to hold comes back as the largest, which is far out of any range.
	exponent, _ := strconv.ParseInt(cmp.Or(parts[5], "0"), 10, 30)
	return numeralOf(whole+fraction, len(whole)+int(exponent), count), sign == "-", nil
}
