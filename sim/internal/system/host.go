package system

import "github.com/sarchlab/akita/v5/sim/timing"

// Host is a program's view of the simulation. The program is a coroutine of
// the host component: it takes no simulated time but in these methods.
//
// Once the simulation has failed they return its error, and the program should return.
type Host[Q Request, A any] struct {
	// Caption is shown in waveforms while the FPU has nothing to do.
	Caption string

	endpoint endpoint
	resume   func() (struct{}, bool)
	yield    func(struct{}) bool
	awaiting awaited
	failure  error
}

type awaited uint8

const (
	nextCycle awaited = iota
	room
	reply
	nothingMore
)

// Send waits for room in the port, sends a request, and lets the cycle end.
// The FPU is offered the request in the next cycle at the soonest.
func (h *Host[Q, A]) Send(request Q) error {
	if err := h.await(room); err != nil {
		return err
	}
	message := h.endpoint.message()
	message.Payload = request
	h.endpoint.Ports.Bus.Send(message)
	return h.Wait()
}

// Receive waits for the next reply, which comes the cycle after the FPU gives it.
func (h *Host[Q, A]) Receive() (answer A, err error) {
	if err := h.await(reply); err != nil {
		return answer, err
	}
	message, _ := h.endpoint.Ports.Bus.RetrieveIncoming()
	return message.Payload.(A), nil
}

// Wait lets the cycle end.
func (h *Host[Q, A]) Wait() error { return h.await(nextCycle) }

func (h *Host[Q, A]) await(event awaited) error {
	h.awaiting = event
	if h.failure == nil && (event == nextCycle || !h.canResume()) && !h.yield(struct{}{}) && h.failure == nil {
		h.failure = errStopped
	}
	return h.failure
}

func (h *Host[Q, A]) canResume() bool {
	switch h.awaiting {
	case room:
		return h.endpoint.Ports.Bus.CanSend()
	case reply:
		return h.endpoint.Ports.Bus.IncomingBuf().Size() > 0
	default:
		return h.awaiting == nextCycle
	}
}

// halt tells the FPU, by a message with no payload, that no more requests will come.
func (h *Host[Q, A]) halt() {
	if h.await(room) == nil {
		h.endpoint.Ports.Bus.Send(h.endpoint.message())
	}
	h.awaiting = nothingMore
}

// hostTicker keeps Akita's method out of a program's reach.
type hostTicker[Q Request, A any] struct{ *Host[Q, A] }

// Handle runs the program to the end of the cycle. A host that waits on its
// port stops ticking, and the port wakes it.
func (h hostTicker[Q, A]) Handle(timing.Event) bool {
	if h.failure != nil || !h.canResume() {
		return false
	}
	h.resume()
	return h.awaiting == nextCycle
}
