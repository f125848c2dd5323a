package rtl

import (
	"errors"
	"fmt"
	"path"
	"reflect"
	"runtime"
	"slices"
	"strings"
)

// position is a call stack, resolved to a file and line only if it is reported.
type position [16]uintptr

func here() (p position) {
	runtime.Callers(2, p[:])
	return p
}

// String names the innermost caller outside this package and the component
// library, since a wrong width given to an adder is not the adder's fault.
func (p position) String() string {
	frames := runtime.CallersFrames(p[:])
	for {
		frame, more := frames.Next()
		if own, component := inLibrary(frame); !own && !component || !more {
			return fmt.Sprintf("%s:%d", frame.File, frame.Line)
		}
	}
}

// inLibrary reports whether a call lies in this package, or in the component library.
func inLibrary(frame runtime.Frame) (own, component bool) {
	self := reflect.TypeFor[Bit]().PkgPath()
	return strings.HasPrefix(frame.Function, self+"."), strings.HasPrefix(frame.Function, path.Join(path.Dir(self), "datapath")+".")
}

// fatal ends a description that cannot go on.
type fatal struct{ error }

// fail records a fault at the caller's line. Constants belong to no design, so
// for a fault among them m is nil, and the description ends there.
func (m *Module) fail(message string, args ...any) { m.failAt(here(), message, args...) }

func (m *Module) failAt(at position, message string, args ...any) {
	err := fmt.Errorf("%v: %s", at, fmt.Sprintf(message, args...))
	if m == nil {
		panic(fatal{err})
	}
	// A fault inside a loop is still one fault.
	if !slices.ContainsFunc(m.faults, func(known error) bool { return known.Error() == err.Error() }) {
		m.faults = append(m.faults, err)
	}
}

// collectFaults is deferred by Build.
func (m *Module) collectFaults(err *error) {
	switch stop := recover().(type) {
	case nil:
	case fatal:
		m.faults = append(m.faults, stop.error)
	default:
		// Go code that crashes after a fault most likely did so because of it.
		if len(m.faults) == 0 {
			panic(stop)
		}
	}
	*err = errors.Join(m.faults...)
}
