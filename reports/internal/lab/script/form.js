// The operation that is asked for: its operands, its mode, and any trap enables and random bits.
import { byId, complain, element } from "./dom.js";
import { Operand } from "./operand.js";
import { ones } from "./value.js";

// More operands than this are laid out as a grid.
const fewOperands = 3;

// Chooses an option by name. If there is none, it says so and chooses nothing.
function choose(select, choices, name, thing) {
  select.selectedIndex = choices.findIndex((choice) => choice.name === name.toLowerCase());
  complain(select, select.selectedIndex < 0 ? `This unit has no ${thing} “${name}”. Choose one.` : "");
}

export class Form {
  constructor(unit, formats, onChange) {
    Object.assign(this, { unit, formats, onChange, operands: [], op: byId("op"), mode: byId("round"), random: byId("random") });
    this.op.append(...unit.operations.map(({ name }) => element("option", { value: name }, name)));
    this.mode.append(...unit.modes.map(({ name, summary }) => element("option", { value: name }, `${name}: ${summary}`)));
    this.traps = unit.ports.traps.nets.length === 0 ? [] : unit.flags.map(({ name }) => element("input", { type: "checkbox", value: name, change: onChange }));
    byId("traps").append(...this.traps.map((box) => element("label", {}, box, box.value)));
    byId("traps").hidden = this.traps.length === 0;
    this.op.addEventListener("change", () => {
      complain(this.op);
      this.layOut(this.settings(), true);
      onChange();
    });
    this.mode.addEventListener("change", () => {
      complain(this.mode);
      onChange();
    });
    this.random.addEventListener("input", onChange);
  }

  get operation() { return this.unit.operations[this.op.selectedIndex]; }
  get isRandom() { return this.mode.value === "stochastic" && this.unit.ports.random.nets.length > 0; }

  // Takes the settings of an address. What it leaves out has its default.
  fill(settings) {
    choose(this.op, this.unit.operations, settings.get("op") ?? this.unit.operations[0].name, "operation");
    choose(this.mode, this.unit.modes, settings.get("round") ?? this.unit.modes[0].name, "rounding mode");
    const enabled = (settings.get("trap") ?? "").split(/[+,\s]/);
    for (const box of this.traps) box.checked = enabled.includes(box.value) || enabled.includes("all");
    this.random.value = settings.get("random") ?? "0";
    this.layOut(settings, false);
  }

  // Makes the operation's fields. Text that was typed for another operation is kept only where the format is the same.
  layOut(texts, isCarriedOver) {
    const before = this.operands;
    this.operands = (this.operation?.operands ?? []).map((role, i) => {
      const format = this.formats[role.format], fits = before[i]?.format === format && before[i].name === role.name;
      const operand = fits ? before[i] : new Operand(role, format, this.onChange);
      operand.input.value = (fits || !isCarriedOver || before.length === 0 ? texts.get(role.name) : undefined) ?? role.example;
      return operand;
    });
    byId("operands").replaceChildren(...this.operands.map((operand) => operand.node));
    byId("operands").classList.toggle("many", this.operands.length > fewOperands);
  }

  settings() {
    const enabled = this.traps.filter((box) => box.checked).map((box) => box.value);
    return new Map([
      ["op", this.op.value], ...this.operands.map(({ name, input }) => [name, input.value]), ["round", this.mode.value],
      ...(enabled.length > 0 ? [["trap", enabled.join("+")]] : []), ...(this.isRandom ? [["random", this.random.value]] : []),
    ]);
  }

  // Returns what to put on the ports, or null if a field is wrong.
  request() {
    const { operation } = this, mode = this.unit.modes[this.mode.selectedIndex];
    const operands = this.operands.map((operand) => operand.read((mode ?? this.unit.modes[0]).name)), random = this.readRandom();
    const traps = this.traps.reduce((bits, box, i) => bits | BigInt(box.checked ? this.unit.flags[i].mask : 0), 0n);
    return operation && mode && random !== null && !operands.includes(null) ? { operation, mode, operands, traps, random } : null;
  }

  readRandom() {
    byId("random-choice").hidden = !this.isRandom;
    if (!this.isRandom) return 0n;
    const text = this.random.value.trim(), most = ones(this.unit.ports.random.nets.length);
    const isValid = /^(\d+|0x[0-9a-f]+|0b[01]+)$/i.test(text) && BigInt(text) <= most;
    complain(this.random, isValid ? "" : `Give a whole number from 0 to ${most}.`);
    return isValid ? BigInt(text) : null;
  }
}
