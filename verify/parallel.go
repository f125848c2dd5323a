package verify

import (
	"context"
	"iter"
	"sync"
)

// job is a block on its way through a thread.
type job struct {
	block  block
	report Report
	err    error
	done   chan struct{}
}

// checkInParallel checks blocks on several threads, and yields them in their
// first order. Only a few are under way at once, so memory stays level.
func checkInParallel(ctx context.Context, blocks iter.Seq2[block, error], threads int, newBench func() *bench) iter.Seq2[*job, error] {
	return func(yield func(*job, error) bool) {
		var workers sync.WaitGroup
		defer workers.Wait()
		ctx, stop := context.WithCancel(ctx)
		defer stop()

		inOrder, waiting := make(chan *job, 4*threads), make(chan *job, 4*threads)
		// Nothing waits for the dealer, which may be stuck reading a terminal.
		go deal(ctx, blocks, inOrder, waiting)
		for range threads {
			workers.Go(func() { work(ctx, waiting, newBench()) })
		}
		for j := range until(ctx, inOrder) {
			select {
			case <-j.done:
				if !yield(j, j.err) {
					return
				}
			case <-ctx.Done():
			}
			if ctx.Err() != nil {
				break
			}
		}
		if ctx.Err() != nil {
			yield(nil, ctx.Err())
		}
	}
}

func deal(ctx context.Context, blocks iter.Seq2[block, error], queues ...chan<- *job) {
	for b, err := range blocks {
		j := &job{block: b, err: err, done: make(chan struct{})}
		for _, queue := range queues {
			select {
			case queue <- j:
			case <-ctx.Done():
				return
			}
		}
	}
	for _, queue := range queues {
		close(queue)
	}
}

func work(ctx context.Context, waiting <-chan *job, b *bench) {
	for j := range until(ctx, waiting) {
		if j.err == nil {
			j.report, j.err = j.block.check(ctx, b)
		}
		close(j.done)
	}
}

// until yields a queue's jobs until it is closed or the context ends.
func until(ctx context.Context, queue <-chan *job) iter.Seq[*job] {
	return func(yield func(*job) bool) {
		for {
			select {
			case j, open := <-queue:
				if !open || !yield(j) {
					return
				}
			case <-ctx.Done():
				return
			}
		}
	}
}
