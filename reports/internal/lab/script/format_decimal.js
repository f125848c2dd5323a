// IEEE 754's decimal formats, in densely packed decimal. The page is given the table from declets to groups of three digits.
import { BadInput, cutSign } from "./literal.js";
import { Format } from "./format.js";
import { bitsAt, finite, isExact, isSet, isZero, rounded, scaled, shifted, special, topDigit } from "./value.js";
import { signOf, signedText, withPoint } from "./text.js";

const infiniteCombination = 0b11110, nanCombination = 0b11111;
const lowestPlainDecimal = -6;

export class Decimal extends Format {
  get grid() { return { radix: 10, digits: this.precision, least: -this.bias }; }
  get declets() { return (this.precision - 1) / 3; }
  get continuationBits() { return this.exponentBits - 2; }
  get combinationLow() { return this.width - 6; }

  value(word) {
    const field = (low, width) => Number(bitsAt(word, low, width));
    const combination = field(this.combinationLow, 5), value = finite(isSet(word, this.width - 1), 0n, 0, 10);
    if (combination === infiniteCombination) return { ...value, kind: "infinite" };
    if (combination === nanCombination) {
      value.kind = isSet(word, this.combinationLow - 1) ? "snan" : "nan";
    } else {
      const [top, first] = combination >> 3 === 3 ? [(combination >> 1) & 3, 8 | (combination & 1)] : [combination >> 3, combination & 7];
      value.coefficient = BigInt(first);
      value.exponent = (top << this.continuationBits) + field(10 * this.declets, this.continuationBits) - this.bias;
    }
    for (let i = this.declets - 1; i >= 0; i--) value.coefficient = value.coefficient * 1000n + BigInt(this.groups[field(10 * i, 10)]);
    return value;
  }

  // This is the scientific string of the General Decimal Arithmetic specification, which keeps trailing zeros.
  text(word) {
    const value = this.value(word), digits = String(value.coefficient), top = value.exponent + digits.length - 1;
    if (value.kind !== "finite") return signOf(value) + { infinite: "Infinity", nan: "NaN", snan: "sNaN" }[value.kind] + digits.replace(/^0/, "");
    if (value.exponent > 0 || top < lowestPlainDecimal) return `${signOf(value)}${withPoint(digits, 1)}E${signedText(top)}`;
    return signOf(value) + withPoint("0".repeat(Math.max(-top, 0)) + digits, Math.max(top, 0) + 1);
  }

  read(text, mode) {
    const { unsigned, negative } = cutSign(text);
    const [, name, payload] = /^([sq]?nan)(\d+)$/.exec(unsigned) ?? [];
    if (!name) return super.read(text, mode);
    if (payload.replace(/^0+/, "").length >= this.precision) throw new BadInput(`A payload of ${this.name} has at most ${this.precision - 1} digits.`);
    return this.pack({ ...special(name === "snan" ? "snan" : "nan", negative), coefficient: BigInt(payload) });
  }

  encode(value, mode) { return this.pack(value.kind === "finite" ? this.nearest(value, mode) : value); }

  // A value that needs no rounding gets the exponent nearest to its own, or to 0 if it was written in binary.
  nearest(value, mode) {
    const least = -this.bias, greatest = (3 << this.continuationBits) - 1 - this.bias, limit = 10n ** BigInt(this.precision);
    const preferred = value.radix === 10 ? Math.min(Math.max(value.exponent, least), greatest) : 0;
    if (isZero(value)) return finite(value.negative, 0n, preferred, 10);
    let exponent = Math.max(topDigit(value) + 1 - this.precision, least);
    const cut = exponent <= greatest ? scaled(value, -exponent, -exponent) : { whole: limit - 1n, half: true, sticky: true };
    let coefficient = rounded(cut, mode, value.negative);
    exponent = Math.min(exponent, greatest);
    for (; isExact(cut) ? exponent < preferred && coefficient % 10n === 0n : coefficient === limit; exponent++) coefficient /= 10n;
    return exponent > greatest ? special("infinite", value.negative) : finite(value.negative, coefficient, exponent, 10);
  }

  pack(value) {
    let word = this.signBit(value), rest = value.coefficient;
    const put = (low, bits) => { word |= shifted(BigInt(bits), low); };
    // Of the declets that stand for one group, the lowest is canonical.
    for (let i = 0; i < this.declets; i++, rest /= 1000n) put(10 * i, this.groups.indexOf(Number(rest % 1000n)));
    if (value.kind === "finite") {
      const biased = value.exponent + this.bias, top = biased >> this.continuationBits, first = Number(rest);
      put(10 * this.declets, biased - (top << this.continuationBits));
      put(this.combinationLow, first < 8 ? (top << 3) | first : (3 << 3) | (top << 1) | (first & 1));
    } else {
      put(this.combinationLow, value.kind === "infinite" ? infiniteCombination : nanCombination);
      put(this.combinationLow - 1, value.kind === "snan");
    }
    return word;
  }

  symbolCode(word) { return this.groups[Number(bitsAt(word, 0, 10))] % 10; }

  symbolWord(code, negative) { return this.pack({ ...special("nan", negative), coefficient: BigInt(code) }); }

  anatomy(word) {
    const value = this.value(word);
    if (value.kind !== "finite") return null;
    return { significand: signOf(value) + value.coefficient, exponent: value.exponent, radix: 10, remark: "a declet of ten bits holds three digits" };
  }
}
