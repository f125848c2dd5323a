// Wehner's and Jones's formats.
import { BadInput } from "./literal.js";
import { Format } from "./format.js";
import { bitsAt, finite, hexText, isSet, isZero, magnitudeOf, ones, rounded, scaled, shifted, special, topBit } from "./value.js";
import { textbookForm } from "./text.js";

// The mantissa's top bit holds the sign, an exponent of zero means zero, and all ones mean overflow.
export class Wehner extends Format {
  get offset() { return 2 ** (this.exponentBits - 1); }
  get grid() { return { radix: 2, digits: this.fractionBits + 1, least: this.value(1n).exponent }; }

  value(word) {
    const field = Number(bitsAt(word, 0, this.exponentBits));
    if (word === ones(this.width)) return special("infinite", false);
    if (field === 0) return finite(false, 0n);
    const mantissa = shifted(word, -this.exponentBits) | shifted(1n, this.fractionBits);
    return finite(isSet(word, this.width - 1), mantissa, field - this.offset - this.fractionBits);
  }

  text(word) { return word === ones(this.width) ? "overflow" : super.text(word); }

  read(text, mode) { return text === "overflow" ? ones(this.width) : super.read(text, mode); }

  // Like the four functions it truncates, whatever the mode.
  encode(value) {
    if (value.kind === "infinite") return ones(this.width);
    if (value.kind !== "finite") throw new BadInput(`${this.name} has no NaN. Its one word that is no number is overflow.`);
    const top = isZero(value) ? -Infinity : topBit(value);
    if (Math.abs(top) >= this.offset) return top < 0 ? 0n : ones(this.width);
    const fraction = scaled(value, this.fractionBits - top, 0).whole & ones(this.fractionBits);
    return this.signBit(value) | shifted(fraction, this.exponentBits) | BigInt(top + this.offset);
  }

  anatomy(word) {
    const remark = `the sign stands in place of the leading 1; exponent ${bitsAt(word, 0, this.exponentBits)} − ${this.offset}`;
    return textbookForm(this.value(word), this.fractionBits, remark);
  }
}

const jonesLimit = 2 ** 31;

// A 32-bit exponent above a 32-bit mantissa, both in two's complement, with the point right of the sign.
export class Jones extends Format {
  get grid() { return { radix: 2, digits: 31, least: -jonesLimit - 31 }; }

  value(word) {
    const mantissa = BigInt.asIntN(32, word);
    return finite(mantissa < 0n, magnitudeOf(mantissa), mantissa === 0n ? 0 : Number(BigInt.asIntN(32, word >> 32n)) - 31);
  }

  text(word) {
    const value = this.value(word), top = isZero(value) ? 0 : topBit(value);
    return top >= jonesLimit - 1 || top < -jonesLimit - 1 ? hexText(word, this.width) : super.text(word);
  }

  encode(value, mode) {
    if (value.kind !== "finite") throw new BadInput(`${this.name} has no infinity and no NaN.`);
    let exponent = -jonesLimit, magnitude = 0;
    if (!isZero(value)) {
      exponent = topBit(value) + 1;
      magnitude = Number(rounded(scaled(value, 31 - exponent, 0), mode, value.negative));
    }
    if (magnitude >= jonesLimit) [exponent, magnitude] = [exponent + 1, magnitude / 2];
    if (exponent < -jonesLimit) [exponent, magnitude] = [-jonesLimit, 0];
    if (exponent >= jonesLimit) [exponent, magnitude] = [jonesLimit - 1, jonesLimit - 1];
    return (BigInt.asUintN(32, BigInt(exponent)) << 32n) | BigInt.asUintN(32, BigInt(value.negative ? -magnitude : magnitude));
  }

  anatomy(word) { return textbookForm(this.value(word), 31, "both fields are in two's complement"); }
}
