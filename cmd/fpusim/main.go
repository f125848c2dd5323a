// Fpusim simulates floating-point units gate by gate.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
)

const (
	exitFailedCheck = 1
	exitBadInput    = 2
)

// errCheckFailed marks a mismatch or a failed expectation. Any other error is bad input.
var errCheckFailed = errors.New("check failed")

func main() { os.Exit(execute(os.Args[1:])) }

func execute(args []string) int {
	// Commands watch the context, so that an interrupt leaves no half-written file.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second interrupt kills

	root := rootCommand()
	root.SetArgs(args)
	err := root.ExecuteContext(ctx)
	if err == nil {
		return 0
	}
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	fmt.Fprintln(os.Stderr, "fpusim:", err)
	if errors.Is(err, errCheckFailed) {
		return exitFailedCheck
	}
	return exitBadInput
}

// commands holds a constructor for each command; each command's file adds its own.
var commands []func() *cobra.Command

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "fpusim",
		Short:         "Simulate floating-point units gate by gate: is it right, what does it cost, what happens in each cycle?",
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	for _, command := range commands {
		root.AddCommand(command())
	}
	return root
}
