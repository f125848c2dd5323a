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
			return errNoRandomPort("--"+name, d)
		}
	}
	return nil
}

// randomPort gives each case its bits for a device's random port, if it has one.
type randomPort struct {
	device *device.Device
	source *rand.PCG
}

// next draws the bits of a case. Those that are given stand in their place, so that no other case's change.
func (p randomPort) next(name, text string, isGiven bool) (uint32, error) {
	bits := len(p.device.Ports.Random.Nets)
	drawn := uint32(p.source.Uint64() >> (64 - bits))
	switch {
	case !isGiven:
		return drawn, nil
	case bits == 0:
		return 0, errNoRandomPort(name, p.device)
	}
	base := 10 // Go would read 0101 as octal
	if lower := strings.ToLower(text); strings.HasPrefix(lower, "0x") || strings.HasPrefix(lower, "0b") {
		base = 0
	}
	given, err := strconv.ParseUint(text, base, bits)
	if err != nil || base == 10 && len(text) > 1 && text[0] == '0' {
		return 0, fmt.Errorf("%s is %q; the port has %d bits, so give a number from 0 to %d, or its bits after 0b or 0x", name, text, bits, uint64(1)<<bits-1)
	}
	return uint32(given), nil
}

// drawRandomBits starts the port with the case that was asked about, so that its neighbours do not change its bits.
func (f *evalFlags) drawRandomBits(cmd *cobra.Command, e *evaluation) (port randomPort, err error) {
	if err := checkRandomPort(cmd, e.device); err != nil {
		return port, err
	}
	if cmd.Flags().Changed("random") && cmd.Flags().Changed("seed") {
		return port, errors.New("--random sets the bits that --seed would draw; give only one of them")
	}
	port = randomPort{e.device, rand.NewPCG(f.seed, 0)}
	e.c.Random, err = port.next("--random", f.random, cmd.Flags().Changed("random"))
	return port, err
}

func errNoRandomPort(name string, d *device.Device) error {
	return fmt.Errorf("%s feeds stochastic rounding, which unit %s does not have%s", name, d, howToBuild(d, format.Stochastic))
}
