package system_test

import (
	"database/sql"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sarchlab/akita/v5/sim/messaging"

	"github.com/fpusim/fpusim/datapath/format"
	"github.com/fpusim/fpusim/rtl"
	"github.com/fpusim/fpusim/rtl/netlist"
	"github.com/fpusim/fpusim/sim/engine"
	"github.com/fpusim/fpusim/sim/internal/system"
)

type job struct{ Jam bool }

func (job) Caption() string { return "job" }

type receipt struct{ Number int }

var _ = messaging.DefineProtocol(messaging.RoleDef{Name: "peer", Sends: []any{job{}, receipt{}}})

// worker takes a job in the state idle, and spends a cycle each in work and done, unless it jams.
type worker struct {
	n    *netlist.Netlist
	done int
}

func newWorker(t *testing.T) *worker {
	t.Helper()
	n, err := rtl.Build("worker", func(m *rtl.Module) {
		start, jam := m.InputBit("start"), m.InputBit("jam")
		fsm := m.FSM("state")
		idle, work, done := fsm.State("idle"), fsm.State("work"), fsm.State("done")
		fsm.In(idle, func() { m.If(start, fsm.To(work)) })
		fsm.In(work, func() { m.If(jam.Not(), fsm.To(done)) })
		fsm.In(done, fsm.To(idle))
		m.Output("idle", idle.Active())
		m.Output("done", done.Active())
	})
	if err != nil {
		t.Fatal(err)
	}
	return &worker{n: n}
}

func (w *worker) Netlist() *netlist.Netlist { return w.n }

func (w *worker) Drive(circuit *engine.Circuit, offered *job) {
	circuit.Set(w.n.Port("start"), format.Word{}.WithBit(0, offered != nil))
	if offered != nil {
		circuit.Set(w.n.Port("jam"), format.Word{}.WithBit(0, offered.Jam))
	}
}

func (w *worker) Sample(circuit *engine.Circuit, offered *job) (edge system.Edge[receipt]) {
	if offered != nil && circuit.Bit(w.n.Port("idle")[0]) {
		edge.Taken, edge.Started = true, "job"
	} else if offered != nil {
		edge.Stall = "busy"
	}
	if circuit.Bit(w.n.Port("done")[0]) {
		w.done++
		edge.Finished, edge.Reply = true, &receipt{w.done}
	}
	return edge
}

type host = system.Host[job, receipt]

func TestRepliesWaitForAHostThatIsSlowToRead(t *testing.T) {
	t.Chdir(t.TempDir())
	const jobs = 20
	counts, err := system.Run(t.Context(), system.Config{Patience: 10}, newWorker(t), func(h *host) error {
		for range jobs {
			if err := h.Send(job{}); err != nil {
				return err
			}
		}
		for want := 1; want <= jobs; want++ {
			if got, err := h.Receive(); err != nil || got.Number != want {
				t.Errorf("reply %d is %v, %v", want, got, err)
			}
		}
		return nil
	})
	if err != nil || counts.Operations != jobs || counts.Stalls["busy"] != 2*(jobs-1) {
		t.Errorf("got %+v, %v", counts, err)
	}
	if files, _ := os.ReadDir("."); len(files) > 0 {
		t.Errorf("a run with no trace left %v", files)
	}
}

func TestStuckStateIsNamed(t *testing.T) {
	t.Parallel()
	_, err := system.Run(t.Context(), system.Config{Patience: 10}, newWorker(t), func(h *host) error {
		_ = h.Send(job{Jam: true})
		_, err := h.Receive()
		return err
	})
	if err == nil || !strings.HasSuffix(err.Error(), "10 cycles; state is stuck in work") {
		t.Errorf("got %v", err)
	}
}

func TestTrace(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "trace.sqlite3")
	if _, err := system.Run(t.Context(), system.Config{Patience: 10, Trace: path}, newWorker(t), func(h *host) error {
		_ = h.Send(job{})
		return h.Send(job{})
	}); err != nil {
		t.Fatal(err)
	}
	db, err := sql.Open("sqlite", path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = db.Close() }()
	var all string
	if err := db.QueryRow(`SELECT group_concat(task, '|') FROM (
		SELECT printf('%s %s %d-%d in %s', t.Kind, t.What, t.StartTime / 1000, t.EndTime / 1000, ifnull(parent.What, 'none')) AS task
		FROM akita$trace t LEFT JOIN akita$trace parent ON t.ParentID = parent.ID ORDER BY t.StartTime, t.Kind)`).Scan(&all); err != nil {
		t.Fatal(err)
	}
	want := []string{
		"operation job 2-5 in none", "phase work 3-4 in job", "stall busy 3-5 in none", "phase done 4-5 in job",
		"operation job 5-8 in none", "phase work 6-7 in job", "phase done 7-8 in job",
	}
	if got := strings.Split(all, "|"); !slices.Equal(got, want) {
		t.Errorf("tasks are\n%q, want\n%q", got, want)
	}
}

func TestUnwritableTraceIsAnError(t *testing.T) {
	t.Parallel()
	config := system.Config{Trace: filepath.Join(t.TempDir(), "missing", "trace.sqlite3")}
	if _, err := system.Run(t.Context(), config, newWorker(t), (*host).Wait); err == nil {
		t.Error("no error")
	}
}
