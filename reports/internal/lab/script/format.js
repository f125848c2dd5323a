// What all formats share, and those that are no floating-point numbers.
import { BadInput, parseBits, parseNumber, tidy } from "./literal.js";
import { finite, haveSameMagnitude, hexText, isExact, isZero, magnitudeOf, scaled, shifted, topBit } from "./value.js";
import { shortestText, signOf } from "./text.js";

// A subclass gives value(word), and encode(value, mode) for the way back.
export class Format {
  constructor(description) { Object.assign(this, description); }

  // Where the numbers lie: each has so many digits, and the last of them no exponent below least.
  get grid() { return { radix: 2, digits: this.width, least: 0 }; }

  parse(typed, mode) {
    const text = tidy(typed);
    if (text === "") throw new BadInput("Type a number, or click its bits.");
    return parseBits(this, text) ?? this.read(text, mode);
  }

  // Reads tidied text that is not raw bits.
  read(text, mode) { return this.encode(parseNumber(text), mode); }

  text(word) { return shortestText(this, this.value(word)); }

  // Returns a word as a textbook writes it: a significand, an exponent and a remark. It is null if there is no such form.
  anatomy() { return null; }

  // A number that overflows may be read as the largest, but is no way to write it.
  overflows() { return false; }

  signBit(value) { return value.negative ? shifted(1n, this.width - 1) : 0n; }

  // Reports whether text is a number that the word only comes near.
  loses(text, word) {
    try {
      return !haveSameMagnitude(parseNumber(tidy(text)), this.value(word));
    } catch (error) {
      if (error instanceof BadInput) return false; // raw bits, or a name
      throw error;
    }
  }
}

export class Integer extends Format {
  value(word) {
    const n = this.signed ? BigInt.asIntN(this.width, word) : word;
    return finite(n < 0n, magnitudeOf(n));
  }

  text(word) {
    const value = this.value(word);
    return signOf(value) + value.coefficient;
  }

  encode(value) {
    if (isZero(value)) return 0n;
    const limit = shifted(1n, this.signed ? this.width - 1 : this.width), least = this.signed ? -limit : 0n;
    const cut = value.kind === "finite" && topBit(value) <= this.width ? scaled(value, 0, 0) : null;
    const n = cut && (value.negative ? -cut.whole : cut.whole);
    if (!cut || !isExact(cut) || n < least || n >= limit) throw new BadInput(`Give a whole number from ${least} to ${limit - 1n}, or raw bits.`);
    return BigInt.asUintN(this.width, n);
  }
}

// Bits is a word that is no number, though some of its values may have names.
export class Bits extends Format {
  value(word) { return finite(false, word); }

  text(word) { return this.names?.[hexText(word, this.width)] ?? hexText(word, this.width); }

  read() { throw new BadInput(`Give ${this.width} raw bits, such as ${hexText(1n, this.width)}.`); }
}
