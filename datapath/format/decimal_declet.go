package format

import "strings"

// decletLayouts is densely packed decimal. The digits' bits are abcd, efgh and
// ijkm, and the row is aei: an 8 or a 9 has no use for its middle bits, which
// makes room to say so. A dash is written as 0 and may be read as anything.
var decletLayouts = [8]string{
	"bcdfgh0jkm",
	"bcdfgh100m",
	"bcdjkh101m",
	"bcd10h111m",
	"jkdfgh110m",
	"fgd01h111m",
	"jkd00h111m",
	"--d11h111m",
}

// A group is three digits, as a number below 1000.
var decletOfGroup, groupOfDeclet = decletTables()

func decletTables() (declets [1000]int, groups [1 << decletBits]int) {
	for group := range declets {
		digits := group/100<<8 | group/10%10<<4 | group%10
		bit := func(letter rune) int { return digits >> strings.IndexRune("mkjihgfedcba", letter) & 1 }
		declet, free := 0, 0
		for _, letter := range decletLayouts[bit('a')<<2|bit('e')<<1|bit('i')] {
			declet, free = declet<<1, free<<1
			switch letter {
			case '0', '1':
				declet |= int(letter - '0')
			case '-':
				free |= 1
			default:
				declet |= bit(letter)
			}
		}
		declets[group], groups[declet] = declet, group
		for some := free; some != 0; some = (some - 1) & free {
			groups[declet|some] = group
		}
	}
	return declets, groups
}
