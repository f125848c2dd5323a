// Reads an operand in the spellings that the command line takes.
import { bitLength, finite, special } from "./value.js";

const maxDigits = 60_000;
// This is beyond every format's range, so a larger exponent acts the same.
const maxLiteralExponent = 2 ** 40;

const hexBits = /^0x([0-9a-f]+(?:_[0-9a-f]+)*)$/;
const binaryBits = /^0b([01]+(?:_[01]+)*)$/;
const verilogBits = /^(\d{0,9})['’](?:h([0-9a-f][0-9a-f_]*)|b([01][01_]*))$/;
const decimalNumber = /^(\d+(?:_\d+)*)?(?:\.(\d+(?:_\d+)*)?)?(?:e([+-]?\d+))?$/;
const hexNumber = /^0x([0-9a-f]+(?:_[0-9a-f]+)*)?(?:\.([0-9a-f]+(?:_[0-9a-f]+)*)?)?(?:p([+-]?\d+))?$/;
const binaryNumber = /^0b([01]+(?:_[01]+)*)?(?:\.([01]+(?:_[01]+)*)?)?(?:p([+-]?\d+))?$/;
// C's suffix follows a point or an exponent, and in hex, where f is a digit, only an exponent.
const floatSuffix = /^([\d_]*[.e][\d_e+-]*|0[xb].*p[+-]?\d+|0b[01_]*\.[01_]*)f$/;
const specialKinds = new Map([["inf", "infinite"], ["infinity", "infinite"], ["nan", "nan"], ["qnan", "nan"], ["snan", "snan"]]);

// BadInput is an error whose message is for the person who typed.
export class BadInput extends Error {}

export const tidy = (text) => text.trim().replace(/[−‐‑‒–－]/g, "-").replaceAll("＋", "+").replaceAll("∞", "inf").toLowerCase();
export const cutSign = (text) => ({ unsigned: text.replace(/^[+-]/, ""), negative: text.startsWith("-") });

const digitsValue = (prefix, digits) => BigInt(prefix + "0" + digits.replaceAll("_", ""));

function bitGroups(text) {
  const groups = text.replace(/^0b/, "").split(/[|\s]+/).filter(Boolean);
  return groups.length > 1 && /^[01]+$/.test(groups.join("")) ? groups : null;
}

// Groups are the format's fields, which may be split further, or a whole word in fours or eights.
function checkGroups(format, groups) {
  let low = format.width;
  const lows = groups.map((group) => (low -= group.length));
  if (low !== 0 || !(format.fields.every((field) => lows.includes(field.low)) || lows.every((at) => at % 4 === 0))) {
    throw new BadInput(`The fields of ${format.name} are ${format.fields.map((field) => `${field.name} ${field.width}`).join(", ")}.`);
  }
}

// Returns raw bits such as 0x3fc00000, 32'h3fc0_0000 or 0 10000 1000000000, or null for other text.
export function parseBits(format, text) {
  const [, size, sizedHex, sizedBinary] = verilogBits.exec(text) ?? [];
  const groups = bitGroups(text);
  const hex = hexBits.exec(text)?.[1] ?? sizedHex;
  const binary = binaryBits.exec(text)?.[1] ?? sizedBinary ?? groups?.join("");
  if (!hex && !binary) return null;
  if (groups) checkGroups(format, groups);
  const word = hex ? digitsValue("0x", hex) : digitsValue("0b", binary);
  if (size && Number(size) !== format.width) throw new BadInput(`That is sized as ${size} bits, but ${format.name} has ${format.width}.`);
  if (bitLength(word) > format.width) throw new BadInput(`That has ${bitLength(word)} bits, but ${format.name} has ${format.width}.`);
  return word;
}

function whyNoNumber(unsigned) {
  if (unsigned.includes(",") && decimalNumber.test(unsigned.replace(/[,.]/g, ""))) {
    return "A comma may mark decimals or thousands. Write a point, as in 1.5, and group with _, as in 1_500.";
  }
  if (hexBits.test(unsigned) || binaryBits.test(unsigned) || bitGroups(unsigned)) {
    return "Raw bits take no sign. Set the sign bit, or write a float, as in -0x1.8p0 or -0b101.0.";
  }
  if (/^[0-9a-f]{4,64}$/.test(unsigned) && /\d/.test(unsigned)) return `That is not a number. For raw bits write 0x${unsigned}.`;
  return "That is not a number. Write a decimal (-1.5e3), a hex or binary float (0x1.8p0, 0b1.1), raw bits (0x3c), inf or nan.";
}

// Reads a decimal number, a hex or binary float, an infinity or a NaN, exactly.
export function parseNumber(text) {
  const { unsigned, negative } = cutSign(text);
  if (specialKinds.has(unsigned)) return special(specialKinds.get(unsigned), negative);
  if (unsigned.length > maxDigits) throw new BadInput(`That has more than ${maxDigits} digits.`);
  const bare = unsigned.replace(floatSuffix, "$1");
  const prefix = /^0[xb]/.exec(bare)?.[0] ?? "";
  const [pattern, placesPerDigit, radix] = { "": [decimalNumber, 1, 10], "0x": [hexNumber, 4, 2], "0b": [binaryNumber, 1, 2] }[prefix];
  const [, whole = "", fraction = "", written = "0"] = pattern.exec(bare) ?? [];
  if (whole + fraction === "" || hexBits.test(bare) || binaryBits.test(bare)) throw new BadInput(whyNoNumber(bare));
  const exponent = Math.min(Math.max(Number(written), -maxLiteralExponent), maxLiteralExponent);
  return finite(negative, digitsValue(prefix, whole + fraction), exponent - placesPerDigit * fraction.replaceAll("_", "").length, radix);
}
