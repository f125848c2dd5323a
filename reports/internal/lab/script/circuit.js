// Evaluates a unit's gates. A frame has the level of every net in one cycle, a byte to each.

// The kinds of gate, as rtl/netlist numbers them, and how many nets each names.
const inputKind = 1, flopKind = 2;
const netsNamed = [0, 0, 2, 1, 2, 2, 2, 3];
// Bit a + 2b + 4c of a table is the output. A constant, an input or a flip-flop reads itself, and so holds.
const truthTables = [0xaa, 0xaa, 0xaa, 0x55, 0x88, 0xee, 0x66, 0xe4];

// Returns a function that gives the next signed varint of some base64 each time.
function varintReader(base64) {
  const bytes = atob(base64);
  let at = 0;
  return () => {
    let zigzag = 0;
    for (let shift = 0, byte = 0x80; byte & 0x80; shift += 7) {
      byte = bytes.charCodeAt(at++);
      zigzag |= (byte & 0x7f) << shift;
    }
    return (zigzag >>> 1) ^ -(zigzag & 1);
  };
}

export class Circuit {
  constructor(netCount, packedGates) {
    this.program = new Int32Array(4 * netCount);
    this.kinds = new Uint8Array(netCount);
    this.poweredUp = new Uint8Array(netCount);
    this.poweredUp[1] = 1;
    const next = varintReader(packedGates), flops = [], sources = [], held = [];
    for (let net = 0; net < netCount; net++) {
      const kind = (this.kinds[net] = next()), at = 4 * net;
      this.program.fill(net, at, at + 3);
      this.program[at + 3] = truthTables[kind];
      if (kind === flopKind) {
        flops.push(net);
        sources.push(net - next());
        this.poweredUp[net] = net - next();
      } else {
        for (let i = 0; i < netsNamed[kind]; i++) this.program[at + i] = net - next();
      }
      if (kind <= flopKind) held.push(net);
    }
    [this.flops, this.sources, this.held] = [flops, sources, held].map((nets) => Int32Array.from(nets));
    this.taken = new Uint8Array(flops.length);
  }

  settle(frame) {
    const { program } = this;
    for (let net = 0, at = 0; net < frame.length; net++, at += 4) {
      frame[net] = (program[at + 3] >> (frame[program[at]] | (frame[program[at + 1]] << 1) | (frame[program[at + 2]] << 2))) & 1;
    }
  }

  // A rising edge. It marks in `moved` each flip-flop that changes.
  clock(frame, moved) {
    const { flops, sources, taken } = this;
    for (let i = 0; i < flops.length; i++) taken[i] = frame[sources[i]];
    for (let i = 0; i < flops.length; i++) {
      moved[flops[i]] |= frame[flops[i]] ^ taken[i];
      frame[flops[i]] = taken[i];
    }
  }

  // Keeps only the nets from which the others follow.
  save(frame) {
    const saved = new Uint8Array(this.held.length);
    for (let i = 0; i < saved.length; i++) saved[i] = frame[this.held[i]];
    return saved;
  }

  restore(saved) {
    const frame = new Uint8Array(this.kinds.length);
    for (let i = 0; i < saved.length; i++) frame[this.held[i]] = saved[i];
    return frame;
  }

  // Puts a word on a port, but for any net that the device drives itself.
  drive(frame, port, word) {
    port.nets.forEach((net, i) => {
      if (this.kinds[net] === inputKind) frame[net] = Number((word >> BigInt(i)) & 1n) ^ port.inverted?.[i];
    });
  }
}

// Nets are listed low bit first, and digits high bit first.
export const digitsOn = (frame, nets) => nets.reduce((digits, net) => frame[net] + digits, "");
export const wordOn = (frame, nets) => BigInt("0b0" + digitsOn(frame, nets));
export const readPort = (frame, port) => BigInt("0b0" + port.nets.reduce((digits, net, i) => (frame[net] ^ port.inverted?.[i]) + digits, ""));
