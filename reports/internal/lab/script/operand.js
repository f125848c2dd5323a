// One operand: a field to type in, and bits to click.
import { Bitfields, reading, wordText } from "./word_view.js";
import { complain, element } from "./dom.js";
import { BadInput } from "./literal.js";
import { shifted } from "./value.js";

export class Operand {
  constructor({ name, example }, format, onChange) {
    Object.assign(this, { name, example, format, word: 0n });
    this.input = element("input", {
      id: `operand-${name}`, name, type: "text", autocomplete: "off", autocapitalize: "off", spellcheck: "false",
      "aria-describedby": `problem-${name}`, input: onChange,
    });
    this.bits = new Bitfields(format, name, (bit) => {
      this.input.value = wordText(format, this.word ^ shifted(1n, bit));
      onChange();
    });
    this.reading = element("p", { class: "reading" });
    this.node = element("div", { class: "word" },
      element("label", { for: this.input.id, class: "word-name" }, name),
      element("div", { class: "entry" }, this.input, element("p", { id: `problem-${name}`, class: "problem", role: "alert" })),
      this.bits.node, this.reading);
    this.bits.show(0n);
  }

  // Returns the word that was typed, or null with a message beside the field.
  read(mode) {
    const { format, input: { value: text } } = this, key = `${mode} ${text}`;
    if (key === this.lastRead) return this.word;
    try {
      this.word = format.parse(text, mode);
    } catch (error) {
      if (!(error instanceof BadInput)) throw error;
      complain(this.input, error.message);
      this.reading.replaceChildren();
      this.lastRead = null;
      return null;
    }
    this.lastRead = key;
    complain(this.input);
    this.bits.show(this.word);
    const loss = format.loses(text, this.word) && `rounded to fit ${format.name}`;
    this.reading.replaceChildren(...reading(format, this.word, [loss]));
    return this.word;
  }
}
