package logic

import (
	"math/bits"

	"github.com/fpusim/fpusim/rtl/netlist"
)

// index finds a gate by its kind and inputs. It is a hash table that holds only nets, and
// reads its keys from the gates: a map, five times the size, takes a third of elaboration.
type index struct {
	slots []net // a power of two of them, at most half in use; zero marks a free one
	used  int
}

func newIndex(gates int) index { return index{slots: make([]net, 2<<bits.Len(uint(gates)))} }

// find returns the slot that holds such a gate, or else the free one where it belongs.
func (x *index) find(gates []netlist.Gate, kind netlist.Kind, in [3]net) *net {
	const golden = 0x9e3779b97f4a7c15 // 2^64 over the golden ratio, which spreads near numbers far apart
	hash := uint64(kind)
	for _, input := range in {
		hash = (bits.RotateLeft64(hash, 32) ^ uint64(input)) * golden
	}
	for i := int(hash >> 33); ; i++ {
		slot := &x.slots[i&(len(x.slots)-1)]
		if *slot == zero || gates[*slot].Kind == kind && gates[*slot].In == in {
			return slot
		}
	}
}

// filled counts a slot that was free, and grows the table when it is half full.
func (x *index) filled(gates []netlist.Gate) {
	if x.used++; 2*x.used < len(x.slots) {
		return
	}
	old := x.slots
	x.slots = make([]net, 4*len(old))
	for _, made := range old {
		if made != zero {
			*x.find(gates, gates[made].Kind, gates[made].In) = made
		}
	}
}
