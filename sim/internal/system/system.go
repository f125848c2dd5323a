// Package system runs a host and a floating-point unit as two ticking
// components of an Akita simulation, joined by ports.
//
// The host is a Go function that sends requests and receives replies, a cycle
// at a time. The FPU is a netlist, and each of its ticks is one clock edge. A
// [Device] says what the requests and replies mean at the netlist's pins.
package system

import (
	"context"
	"errors"
	"fmt"
	"iter"

	akita "github.com/sarchlab/akita/v5/sim"
	"github.com/sarchlab/akita/v5/sim/messaging"
	"github.com/sarchlab/akita/v5/sim/messaging/direct"
	"github.com/sarchlab/akita/v5/sim/messaging/twowaybuffered"
	"github.com/sarchlab/akita/v5/sim/modeling"
	"github.com/sarchlab/akita/v5/sim/modeling/ticking"
	"github.com/sarchlab/akita/v5/sim/timing"

	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim"
	"github.com/fpusim/fpusim/sim/engine"
)

// DefaultMaxCycles stops a run that sets no limit of its own.
const DefaultMaxCycles = 100_000_000

// Request is what a host sends. Akita carries only the types that some package
// has listed in its messaging.DefineProtocol, so list the request and the reply.
type Request interface {
	// Caption says where the request came from, for waveforms.
	Caption() string
}

// Device drives a netlist with requests of type Q, and reads replies of type A from it.
type Device[Q Request, A any] interface {
	// Netlist returns the gates.
	Netlist() *netlist.Netlist
	// Drive sets the inputs for a cycle. The same request is offered, or nil for
	// none, until Sample reports it taken.
	Drive(circuit *engine.Circuit, offered *Q)
	// Sample reads the settled nets, and says what the coming edge does.
	Sample(circuit *engine.Circuit, offered *Q) Edge[A]
}

// Edge is what happens at one clock edge.
type Edge[A any] struct {
	Taken    bool   // the offered request is used up
	Stall    string // why an offered request is not
	Started  string // the name of an operation that begins
	Finished bool   // the oldest operation ends, which may be the one that begins
	Reply    *A     // goes to the host
}

// Config holds the choices for one run.
type Config struct {
	Observers []sim.Observer
	// Trace names a new file for a Daisen database. If it is empty no file is made.
	Trace string
	// MaxCycles bounds the run; 0 means [DefaultMaxCycles].
	MaxCycles int64
	// Patience is more cycles than the device ever needs to take a request or to end an operation.
	Patience int
}

// Counts sums up a run.
type Counts struct {
	// Cycles counts the FPU's clock edges, from the one that could take the
	// host's first request to the one that ends its last.
	Cycles     int64
	Operations int64
	// Stalls counts, by reason, the cycles in which an offered request was not taken.
	Stalls map[string]int64
}

// The clock only gives traces a time scale: a cycle is a nanosecond.
const clock = 1 * timing.GHz

type (
	componentSpec struct {
		Freq timing.Freq `json:"freq"`
	}
	componentPorts struct{ Bus messaging.Port }
	// The gates and the host's stack cannot be checkpointed, so each component
	// keeps its state in a resource, which is also its only middleware.
	componentParts struct{ Behaviour ticking.Middleware }
	middlewares    componentParts
	component      = ticking.Component[componentSpec, modeling.None, componentParts, componentPorts, middlewares]
)

// Initialize is called by Akita.
func (m *middlewares) Initialize(c *component) { *m = middlewares(c.Resources) }

// endpoint is a component and its end of the connection.
type endpoint struct {
	*component
	peer messaging.RemotePort
}

func newEndpoint(s *akita.Simulation, bus *direct.Connection, name string, behaviour ticking.Middleware) endpoint {
	c := modeling.MakeBuilder[*component](componentSpec{Freq: clock}).
		WithSimulation(s).WithResources(componentParts{behaviour}).Build(name)
	c.BindPort("Bus", twowaybuffered.MakeBuilder().WithSimulation(s).
		WithSpec(twowaybuffered.Spec{IncomingCapacity: 2, OutgoingCapacity: 2}).Build())
	bus.BindPort(c.Ports.Bus)
	return endpoint{component: c}
}

func (e endpoint) message() messaging.Msg {
	return messaging.Msg{ID: e.NewID(), Src: e.Ports.Bus.AsRemote(), Dst: e.peer}
}

// Run simulates until the program has returned and the device has ended all
// that it was sent. The counts are good even after an error.
func Run[Q Request, A any](ctx context.Context, config Config, device Device[Q, A], program func(*Host[Q, A]) error) (Counts, error) {
	for _, observer := range config.Observers {
		if err := observer.Start(device.Netlist()); err != nil {
			return Counts{}, err
		}
	}
	if config.MaxCycles == 0 {
		config.MaxCycles = DefaultMaxCycles
	}
	host := &Host[Q, A]{}
	unit := &fpu[Q, A]{
		Config: config, ctx: ctx, device: device, host: host,
		Circuit: engine.NewCircuit(device.Netlist()), counts: Counts{Stalls: map[string]int64{}},
	}
	var stop func()
	host.resume, stop = iter.Pull(func(yield func(struct{}) bool) {
		host.yield = yield
		if err := program(host); host.failure == nil {
			host.failure = err
		}
		host.halt()
	})
	err := simulate(host, unit)
	stop()
	return unit.counts, errors.Join(host.failure, err)
}

func simulate[Q Request, A any](host *Host[Q, A], unit *fpu[Q, A]) (err error) {
	builder := akita.MakeBuilder()
	if unit.Trace != "" {
		builder = withTrace(builder, unit.Trace)
		// Akita's recorder panics when it cannot write.
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("cannot record the trace: %v", cause)
			}
		}()
	}
	s := builder.Build()
	defer func() { err = errors.Join(err, s.Terminate()) }()

	bus := direct.NewConnection("Bus", s, clock)
	host.endpoint, unit.endpoint = newEndpoint(s, bus, "Host", hostTicker[Q, A]{host}), newEndpoint(s, bus, "FPU", unit)
	host.endpoint.peer, unit.peer = unit.Ports.Bus.AsRemote(), host.endpoint.Ports.Bus.AsRemote()
	if err := s.Initialize(); err != nil {
		return err
	}
	if unit.Trace != "" {
		unit.tracer = newTracer(unit.component, unit.device.Netlist())
		defer unit.tracer.close()
	}
	host.endpoint.TickAt(clock.Period())
	unit.TickAt(2 * clock.Period())
	return s.Run()
}
