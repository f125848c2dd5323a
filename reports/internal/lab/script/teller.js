// Reads a unit's sentences off a frame, as the Teller of rtl/netlist does.
import { digitsOn, wordOn } from "./circuit.js";
import { magnitudeOf } from "./value.js";

// A longer run of zeros after the point is counted, not written out.
const mostZeros = 24;

// Writes the point, and what follows it. A significand ends in a bar and its guard, round and sticky bits.
function fractionText(digits, places, style) {
  const padded = digits + "0".repeat(places + 2), kept = padded.slice(0, places), rest = padded.slice(places);
  if (style === "significand") return `${kept && "."}${kept}|${rest.slice(0, 2)}${rest.includes("1", 2) ? 1 : 0}`;
  const shown = kept + rest.replace(/0+$/, ""), zeros = shown.indexOf("1");
  return (shown && ".") + (zeros > mostZeros ? `(${zeros} zeros)${shown.slice(zeros)}` : shown);
}

function partText(frame, { style, text = "", nets = [], signed, offset = 0, places = [] }) {
  if (style === "text") return text;
  const value = signed ? BigInt.asIntN(nets.length, wordOn(frame, nets)) : wordOn(frame, nets);
  if (style === "decimal") return String(value + BigInt(offset));
  if (style === "hexadecimal") return value.toString(16).padStart(offset, "0");
  if (style === "binary" && offset === 0) return digitsOn(frame, nets) || "0";
  const digits = magnitudeOf(value).toString(2).padStart(offset + 1, "0"), point = digits.length - offset;
  return (value < 0n ? "-" : "") + digits.slice(0, point) + fractionText(digits.slice(point), Number(wordOn(frame, places)), style);
}

// Returns those of some sentences that a frame tells, each with its text.
export function tell(sentences, frame) {
  return sentences.filter((sentence) => frame[sentence.when]).map((sentence) => ({
    ...sentence,
    text: sentence.parts.filter((part) => frame[part.when]).map((part) => partText(frame, part)).join(""),
  }));
}
