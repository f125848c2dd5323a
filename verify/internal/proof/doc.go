// Package proof shows that an operation of a device is right on every input, or finds one where it is not.
//
// A proof has two halves. The first is about values: run alone, from one known state and with a host that
// never stalls, the operation gives what the specification does. A [Method] plans that half. The second is
// about a clocked device's protocol: whatever came before, whatever follows and however the host stalls,
// the operation gives what it does alone. It is the same for every method, and none need think of it.
//
// A method turns a [Problem] into a [Plan] of [Obligation]s, which may run in any order, at once or on
// other machines. The operation is proved when all are. The shortest method is
//
//	func(p *proof.Problem) (proof.Plan, bool) {
//		whole := proof.Obligation{Name: "all", Run: func(ctx context.Context) proof.Outcome {
//			m := p.NewMiter(nil)             // a graph, with free operands and mode
//			run := m.Run(m.Request)          // the device's answer, as a function of those
//			return m.Decide(ctx, aig.True, m.Wrong(m.Request, run.Response))
//		}}
//		return proof.Plan{Method: "SAT", Obligations: []proof.Obligation{whole}}, true
//	}
//
// [Run.Frames] gives the literal of any net in any cycle, and [aig.Graph.Replace] cuts literals out.
// [Problem.Cases] does the above for each of some [Region]s of the inputs, and proves that they cover all.
//
// Nothing is refuted on a solver's word: [Problem.Confirm] runs the case on the gates and asks the exact reference.
package proof
