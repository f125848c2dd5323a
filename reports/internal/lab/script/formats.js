// Makes a format from its description, with Popova's symbols if it has them.
import { Binary, Extended, Scale } from "./format_binary.js";
import { Bits, Integer } from "./format.js";
import { Jones, Wehner } from "./format_calculator.js";
import { cutSign, parseNumber } from "./literal.js";
import { Decimal } from "./format_decimal.js";
import { isZero } from "./value.js";

const formatClasses = { binary: Binary, extended: Extended, scale: Scale, decimal: Decimal, wehner: Wehner, jones: Jones, integer: Integer, bits: Bits };

// Each symbol's code in the payload of a quiet NaN.
const symbolCodes = new Map([["un", 1], ["ov", 3], ["indet", 7]]);

const withSymbols = (Plain) => class extends Plain {
  symbol(name, negative) { return this.symbolWord(symbolCodes.get(name), negative && name !== "indet"); }

  text(word) {
    const value = this.value(word);
    if (value.kind !== "nan") return super.text(word);
    const name = ["un", "ov"].find((each) => symbolCodes.get(each) === this.symbolCode(word));
    return name ? (value.negative ? "-" : "") + name.toUpperCase() : "INDET";
  }

  // To nearest, a number that overflows is OV, and one that rounds to zero is UN. Directed modes give bounds.
  read(text, mode) {
    const { unsigned, negative } = cutSign(text);
    if (symbolCodes.has(unsigned)) return this.symbol(unsigned, negative);
    const word = super.read(text, mode), read = this.value(word);
    if (read.kind.endsWith("nan") || (mode !== "rne" && mode !== "rmm")) return word;
    const written = parseNumber(text);
    if (read.kind === "infinite" && written.kind === "finite") return this.symbol("ov", negative);
    return isZero(read) && !isZero(written) ? this.symbol("un", negative) : word;
  }
};

export function formatOf(description) {
  const Plain = formatClasses[description.kind];
  return new (description.symbols ? withSymbols(Plain) : Plain)(description);
}
