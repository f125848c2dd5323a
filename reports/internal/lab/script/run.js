// One operation on the gates. A remainder can take tens of thousands of cycles, so a run keeps
// only a checkpoint for each block of cycles, and works out a block's frames again when they are wanted.
import { freshHost } from "./protocol.js";
import { tell } from "./teller.js";

const blockBytes = 4_000_000, longestBlock = 64, shortestBlock = 8, blocksKept = 6;

export const stateName = (machine, frame) => machine.states.find((state) => frame[state.active])?.name ?? "no state";

export class Run {
  constructor(unit, protocol, request) {
    Object.assign(this, { unit, protocol, request, circuit: protocol.circuit });
    this.blockLength = Math.max(shortestBlock, Math.min(longestBlock, Math.floor(blockBytes / unit.nets)));
    this.checkpoints = [];
    this.blocks = new Map();
    // For each cycle, the name of its state or its pipeline stage.
    this.phases = [];
    this.isStaged = unit.story.steps.some((sentence) => sentence.stage);
    this.usesMachine = false;
    this.moved = new Uint8Array(unit.nets);
    // What is told after all the steps: the sentences on rounding, and its bits by name.
    this.rounding = new Set();
    this.facts = new Map();
    this.length = 0;
    this.outcome = null;
    this.host = freshHost();
    this.front = this.circuit.poweredUp.slice();
    protocol.load(this.front, request);
  }

  get last() { return this.length - 1; }
  get isOver() { return this.outcome !== null || this.length >= this.protocol.limit; }

  // Runs until the result shows, the cycle limit is reached, or the time is up.
  advance(milliseconds) {
    const deadline = performance.now() + milliseconds, { front } = this;
    while (!this.isOver && performance.now() < deadline) {
      if (this.length++ % this.blockLength === 0) this.checkpoints.push({ saved: this.circuit.save(front), host: this.host });
      this.host = this.protocol.cycle(front, this.host);
      this.note(front);
      if (this.host.cycles === undefined) this.circuit.clock(front, this.moved);
      else this.outcome = { ...this.protocol.outcome(front), cycles: this.host.cycles };
    }
  }

  note(frame) {
    const { story } = this.unit;
    this.phases.push(this.phase(frame));
    for (const { text } of tell(story.rounding, frame)) this.rounding.add(text);
    for (const { label, text } of tell(story.facts, frame)) this.facts.set(label, text);
  }

  // An operation that no state machine works on passes through the pipeline, a stage to a cycle.
  phase(frame) {
    const { machines } = this.unit, resting = machines[0]?.states[0].name ?? "";
    const busy = machines.filter(({ states }) => !frame[states[0].active]).map((machine) => stateName(machine, frame));
    if (busy.length > 0) {
      if (!this.usesMachine) this.phases.fill(resting);
      this.usesMachine = true;
      return busy.join(", ");
    }
    if (!this.isStaged) return resting;
    return this.host.cycles === undefined ? `stage ${this.length}` : "done";
  }

  frame(cycle) {
    const index = Math.floor(cycle / this.blockLength), frames = this.blocks.get(index) ?? this.replay(index);
    this.blocks.delete(index);
    this.blocks.set(index, frames);
    if (this.blocks.size > blocksKept) this.blocks.delete(this.blocks.keys().next().value);
    return frames[cycle % this.blockLength];
  }

  // Before the first cycle the gates are at rest, with every input low.
  frameBefore(cycle) {
    if (cycle > 0) return this.frame(cycle - 1);
    const atRest = this.circuit.poweredUp.slice();
    this.circuit.settle(atRest);
    return atRest;
  }

  replay(index) {
    let { host } = this.checkpoints[index];
    const frame = this.circuit.restore(this.checkpoints[index].saved), moved = new Uint8Array(frame.length);
    return Array.from({ length: Math.min(this.blockLength, this.length - index * this.blockLength) }, () => {
      host = this.protocol.cycle(frame, host);
      const settled = frame.slice();
      this.circuit.clock(frame, moved);
      return settled;
    });
  }

  // The machines beside a pipeline, and their registers, mean nothing to an operation that passes them by.
  get bypassesMachines() { return this.unit.machines.length > 0 && !this.usesMachine; }

  // The registers that change at some time.
  registersUsed() {
    return this.unit.registers.filter((register) => register.nets.some((net) => this.moved[net]));
  }
}
