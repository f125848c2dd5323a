// Shows a word: its bits, field by field, and what they stand for.
import { element } from "./dom.js";
import { hexText, isSet, isZero } from "./value.js";
import { exactText } from "./text.js";

export class Bitfields {
  // With onFlip, the bits are buttons. They are one stop for the tab key, and the arrows move among them.
  constructor(format, name, onFlip) {
    this.cells = [];
    const cell = (field, bit) => {
      const label = `${field.name}, bit ${bit}`;
      this.cells[bit] = onFlip
        ? element("button", { type: "button", class: "bit", tabindex: -1, title: label, "aria-label": label, click: () => onFlip(bit) })
        : element("span", { class: "bit" });
      return this.cells[bit];
    };
    const fields = format.fields.map((field) => element("div", { class: "field", "data-field": field.name },
      element("div", { class: "bits" }, Array.from({ length: field.width }, (_, i) => cell(field, field.low + field.width - 1 - i))),
      element("div", { class: "field-name" }, field.name)));
    this.node = element("div", { class: "fields", role: onFlip ? "toolbar" : "group", "aria-label": `bits of ${name}` }, fields);
    if (!onFlip) return;
    this.cells.at(-1).tabIndex = 0;
    this.node.addEventListener("keydown", (event) => this.move(event));
    this.node.addEventListener("focusin", ({ target }) => this.cells.forEach((each) => { each.tabIndex = each === target ? 0 : -1; }));
  }

  move(event) {
    const bit = this.cells.indexOf(event.target);
    const to = { ArrowLeft: bit + 1, ArrowRight: bit - 1, Home: this.cells.length - 1, End: 0 }[event.key];
    if (to === undefined || event.altKey) return;
    event.preventDefault();
    this.cells[to]?.focus();
  }

  show(word) {
    this.cells.forEach((cell, bit) => {
      const high = isSet(word, bit);
      cell.textContent = high ? "1" : "0";
      cell.classList.toggle("high", high);
      if (cell.type === "button") cell.setAttribute("aria-pressed", high);
    });
  }
}

// Returns a word's meaning, as in 1.111 × 2^4 = 30, and a remark on how the fields give it.
export function reading(format, word, remarks = []) {
  const anatomy = format.anatomy(word), value = format.value(word);
  const isBinary = anatomy && !isZero(value) && value.radix === 2;
  const power = anatomy ? [element("code", {}, anatomy.significand), ` × ${anatomy.radix ?? 2}`, element("sup", {}, String(anatomy.exponent).replace("-", "−")), " = "] : [];
  return [
    element("span", { class: "meaning" }, power, element("b", {}, isBinary ? exactText(value) : format.text(word))),
    element("span", { class: "remark" }, [anatomy?.remark, ...remarks].filter(Boolean).join("; ")),
  ];
}

export const wordText = (format, word) => hexText(word, format.width);
