// Offers one operation to a device that has just been reset, and takes its result at once, as sim/driver does.
import { readPort } from "./circuit.js";
import { isSet, ones } from "./value.js";

// A host's memory from cycle to cycle: the strobes acknowledged, and the edges since the operation was taken.
export const freshHost = () => ({ acknowledged: 0n, age: null });

export class Protocol {
  constructor(circuit, { ports, protocol }) {
    Object.assign(this, protocol, { circuit, ports });
    this.strobes = Math.max(1, ports.inValid.nets.length);
    // A result may then pass through in the cycle that takes the operands.
    this.prompt = ports.outReady.nets.length > 0 && this.strobes === 1 && ports.inReady.nets.length === 1 && this.doneDelay === 0 && !this.holdsStart;
  }

  load(frame, request) {
    const drive = (port, word) => this.circuit.drive(frame, port, word), { ports } = this;
    drive(ports.reset, 0n);
    drive(ports.tied, -1n);
    drive(ports.outReady, 1n);
    ports.operands.forEach((port, i) => drive(port, request.operands[i] ?? 0n));
    drive(ports.op, BigInt(request.operation.code));
    drive(ports.mode, BigInt(request.mode.code));
    drive(ports.traps, request.traps);
    drive(ports.random, request.random);
  }

  inValid(host) {
    const start = 1n << BigInt(this.strobes - 1);
    if (host.age !== null) return this.holdsStart && !this.overlaps ? start : 0n;
    const waiting = ones(this.strobes) & ~host.acknowledged;
    return this.resetsFirst && !isSet(host.acknowledged, 0) ? waiting & ~start : waiting;
  }

  // Offers, settles the gates, and returns the host as the coming edge leaves it. `cycles` is set if the result shows.
  cycle(frame, host) {
    const active = (port) => (port.nets.length > 0 ? readPort(frame, port) : -1n);
    const inValid = this.inValid(host);
    this.circuit.drive(frame, this.ports.inValid, inValid);
    this.circuit.settle(frame);
    const acknowledged = host.age === null ? host.acknowledged | (inValid & active(this.ports.inReady)) : host.acknowledged;
    const age = host.age ?? (acknowledged === ones(this.strobes) ? 0 : null);
    if (this.answers(age, isSet(active(this.ports.outValid), 0))) return { cycles: age ?? 0 };
    return { acknowledged, age: age === null ? null : age + 1 };
  }

  answers(age, outValid) {
    if (!this.handshake) return age === this.latency;
    if (this.overlaps) return outValid;
    // A done signal may still be high from before the operation.
    return outValid && age !== null && (this.prompt || age > this.doneDelay);
  }

  outcome(frame) {
    const { result, flags, noResult } = this.ports;
    return { result: readPort(frame, result), flags: readPort(frame, flags), noResult: readPort(frame, noResult) !== 0n };
  }
}
