// The result, its flags and cycles, and how it was rounded.
import { Bitfields, reading, wordText } from "./word_view.js";
import { byId, element, typeset, withPowers } from "./dom.js";
import { errorSentence } from "./ulps.js";
import { ones } from "./value.js";

// Takes the last answer away, so that none stands beside operands that it is not of.
export function clearOutcome(why) {
  for (const id of ["result", "cycles", "flags", "result-bits", "result-reading", "facts", "rounding-words", "error"]) byId(id).replaceChildren();
  byId("status").textContent = why;
  byId("totals").hidden = byId("rounding").hidden = true;
}

function showFlags({ unit, outcome, request }) {
  const raised = unit.flags.filter(({ mask }) => outcome.flags & BigInt(mask));
  const flag = ({ name, mask }) => element("span", { class: "flag" }, name, request.traps & BigInt(mask) ? " (trapped)" : []);
  byId("flags").replaceChildren(...(raised.length > 0 ? raised.flatMap((each) => [flag(each), " "]).slice(0, -1) : ["none"]));
  byId("flags").parentNode.hidden = unit.ports.flags.nets.length === 0;
}

function showRounding(run, error) {
  byId("facts").replaceChildren(...[...run.facts].map(([name, bit]) => element("div", {}, element("dt", {}, name), element("dd", {}, bit))));
  byId("rounding-words").replaceChildren(...[...run.rounding].map((text) => element("p", {}, typeset(text))));
  byId("error").replaceChildren(...withPowers(error));
  byId("rounding").hidden = run.facts.size + run.rounding.size === 0 && !error;
}

export function showOutcome(run, formats) {
  const { outcome, request } = run, format = formats[request.operation.result], word = outcome.result & ones(format.width);
  clearOutcome(outcome.noResult ? "The invalid operation was trapped, so there is no result." : "");
  byId("totals").hidden = false;
  byId("cycles").textContent = outcome.cycles;
  byId("result").textContent = outcome.noResult ? "none" : wordText(format, word);
  showFlags(run);
  const operands = request.operands.map((operand, i) => formats[request.operation.operands[i].format].value(operand));
  const isScaledByTrap = run.unit.flags.some(({ name, mask }) => /^(over|under)flow$/.test(name) && outcome.flags & request.traps & BigInt(mask));
  showRounding(run, errorSentence(request.operation, operands, format, outcome.noResult ? null : format.value(word), isScaledByTrap));
  if (outcome.noResult) return;
  const bits = new Bitfields(format, "the result");
  bits.show(word);
  byId("result-bits").append(bits.node);
  byId("result-reading").append(...reading(format, word));
}
