package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fpusim/fpusim/control/device"
	"github.com/fpusim/fpusim/datapath/format"
)

func addSeedFlag(cmd *cobra.Command, seed *uint64) {
	cmd.Flags().Uint64Var(seed, "seed", 1, "draw the random bits of stochastic rounding from this `SEED`")
}

// checkRandomPort refuses the flags that feed a random port, on a device that has none.
func checkRandomPort(cmd *cobra.Command, d *device.Device) error {
	for _, name := range []string{"seed", "random"} {
		if cmd.Flags().Changed(name) && len(d.Ports.Random.Nets) == 0 {
			return fmt.Errorf("--%s feeds stochastic rounding, which unit %s does not have%s", name, d, howToBuild(d, format.Stochastic))
		}
	}
	return nil
}

// drawRandomBits gives each case a value for the random port. The one that was asked about draws first, so its neighbours do not change it.
func (f *evalFlags) drawRandomBits(cmd *cobra.Command, e *evaluation) error {
	bits := len(e.device.Ports.Random.Nets)
	if err := checkRandomPort(cmd, e.device); err != nil || bits == 0 {
		return err
	}
	source := rand.NewPCG(f.seed, 0)
	draw := func() uint32 { return uint32(source.Uint64() >> (64 - bits)) }
	e.c.Random = draw()
	if cmd.Flags().Changed("random") {
		if cmd.Flags().Changed("seed") {
			return errors.New("--random sets the bits that --seed would draw; give only one of them")
		}
		base := 10 // Go would read 0101 as octal
		if lower := strings.ToLower(f.random); strings.HasPrefix(lower, "0x") || strings.HasPrefix(lower, "0b") {
			base = 0
		}
		given, err := strconv.ParseUint(f.random, base, bits)
		if err != nil || base == 10 && len(f.random) > 1 && f.random[0] == '0' {
			return fmt.Errorf("--random is %q; the port has %d bits, so give a number from 0 to %d, or its bits after 0b or 0x", f.random, bits, uint64(1)<<bits-1)
		}
		e.c.Random = uint32(given)
	}
	for i := range f.sequence.Cases {
		f.sequence.Cases[i].Random = draw()
	}
	f.sequence.Cases[len(f.precededBy)] = e.c
	return nil
}
