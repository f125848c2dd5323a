// IEEE 754's binary formats, their relatives with fewer special values, the x87's, and the scale of an MX block.
import { bitsAt, finite, isExact, isSet, isZero, ones, rounded, scaled, shifted, special, topBit } from "./value.js";
import { exactText, signedText, textbookForm } from "./text.js";
import { BadInput } from "./literal.js";
import { Format } from "./format.js";

const leavesRange = (mode, negative) => rounded({ whole: 1n, half: true, sticky: true }, mode, negative) === 2n;

export class Binary extends Format {
  // The bits of the largest number. The next word up is what an overflow to nearest gives, if there is such.
  get largest() {
    const hasNaNOnTop = this.nans && !this.infinities && this.negativeZero;
    return shifted(BigInt(this.maxExponent + this.bias + 1), this.fractionBits) - (hasNaNOnTop ? 2n : 1n);
  }

  get grid() { return { radix: 2, digits: this.fractionBits + 1, least: this.value(1n).exponent }; }

  exponentField(word) { return Number(bitsAt(word, this.fractionBits, this.exponentBits)); }

  value(word) {
    const negative = isSet(word, this.width - 1), magnitude = word & ones(this.width - 1);
    const fraction = word & ones(this.fractionBits), field = this.exponentField(word);
    if (magnitude === 0n && negative && !this.negativeZero) return special("nan", true);
    if (magnitude <= this.largest) {
      return finite(negative, fraction | shifted(field > 0 ? 1n : 0n, this.fractionBits), Math.max(field, 1) - this.bias - this.fractionBits);
    }
    if (!this.infinities) return special("nan", negative);
    if (fraction === 0n) return special("infinite", negative);
    return special(isSet(word, this.fractionBits - 1) ? "nan" : "snan", negative);
  }

  encode(value, mode) {
    const bits = value.kind === "finite" ? this.roundedBits(value, mode) : this.specialBits(value.kind);
    return bits !== 0n || this.negativeZero ? bits | this.signBit(value) : bits;
  }

  // The bits of a magnitude, as if the exponent field had no end.
  unbounded(value, mode) {
    if (isZero(value)) return 0n;
    const least = 1 - this.bias, top = Math.max(topBit(value), least);
    // The hidden bit, and a carry out of rounding, add themselves to the exponent field.
    return shifted(BigInt(top - least), this.fractionBits) + rounded(scaled(value, this.fractionBits - top, 0), mode, value.negative);
  }

  overflows(value) { return this.unbounded(value, "rne") > this.largest; }

  roundedBits(value, mode) {
    const bits = this.unbounded(value, mode);
    return bits <= this.largest ? bits : this.largest + (this.nans && leavesRange(mode, value.negative) ? 1n : 0n);
  }

  specialBits(kind) {
    if (kind === "infinite" && !this.infinities) {
      throw new BadInput(`${this.name} has no infinity. Its largest number is ${exactText(this.value(this.largest))}.`);
    }
    if (!this.nans) throw new BadInput(`${this.name} has no NaN. Every one of its words is a number.`);
    if (kind === "snan" && (!this.infinities || this.fractionBits < 2)) throw new BadInput(`${this.name} has no snan.`);
    const mark = this.infinities && kind !== "infinite" ? shifted(1n, this.fractionBits - (kind === "nan" ? 1 : 2)) : 0n;
    return this.largest + 1n + mark;
  }

  symbolCode(word) { return Number(word & 7n); }

  symbolWord(code, negative) { return this.encode(special("nan", negative)) | BigInt(code); }

  anatomy(word) {
    const field = this.exponentField(word);
    const remark = field > 0 ? `hidden bit 1; exponent ${field} − bias ${this.bias}` : `subnormal: hidden bit 0; exponent 1 − bias ${this.bias}`;
    return textbookForm(this.value(word), this.fractionBits, remark);
  }
}

// The x87's format stores the unit bit that a binary format hides.
export class Extended extends Format {
  get hidden() { return new Binary({ ...this, width: this.width - 1 }); }
  get grid() { return this.hidden.grid; }

  value(word) {
    const { fractionBits } = this;
    const value = this.hidden.value(shifted(shifted(word, -fractionBits - 1), fractionBits) | (word & ones(fractionBits)));
    return value.kind === "finite" ? { ...value, coefficient: word & ones(fractionBits + 1) } : value;
  }

  encode(value, mode) {
    const { fractionBits, hidden } = this, word = hidden.encode(value, mode);
    const above = (shifted(word, -fractionBits) << 1n) | (hidden.exponentField(word) > 0 ? 1n : 0n);
    return shifted(above, fractionBits) | (word & ones(fractionBits));
  }

  anatomy(word) { return textbookForm(this.value(word), this.fractionBits, "no bit is hidden"); }
}

const scaleBias = 127, scaleNaN = 255n, plainScales = 16;

export class Scale extends Format {
  value(word) { return word === scaleNaN ? special("nan", false) : finite(false, 1n, Number(word) - scaleBias); }

  text(word) {
    const value = this.value(word);
    if (value.kind !== "finite") return "nan";
    return Math.abs(value.exponent) > plainScales ? "0x1p" + signedText(value.exponent) : exactText(value);
  }

  encode(value) {
    if (value.kind === "nan") return scaleNaN;
    const top = value.coefficient > 0n && !value.negative ? topBit(value) : Infinity;
    if (Math.abs(top) <= scaleBias && isExact(scaled(value, -top, 0))) return BigInt(top + scaleBias);
    throw new BadInput("A scale is a power of two from 0x1p-127 to 0x1p127, nan, or raw bits (0x7f is 1).");
  }
}
