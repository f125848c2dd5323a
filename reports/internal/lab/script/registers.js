// The registers in one cycle: those that have words with their point, and the others that change as bits.
import { byId, element, typeset } from "./dom.js";
import { digitsOn } from "./circuit.js";
import { tell } from "./teller.js";

const registerRow = (name, changed, content) => element("div", { class: changed && "changed" }, element("dt", {}, name), element("dd", {}, content));

// Groups the digits in fours from the right, and marks those that the last edge changed.
function markedBits(digits, before) {
  const groups = [];
  for (let end = digits.length; end > 0; end -= 4) {
    const start = Math.max(end - 4, 0), group = digits.slice(start, end);
    groups.unshift(element("span", { class: "nibble" }, group === before.slice(start, end)
      ? group : [...group].map((digit, i) => (digit === before[start + i] ? digit : element("mark", {}, digit)))));
  }
  return groups;
}

export function showRegisters(run, cycle) {
  const frame = run.frame(cycle), before = run.frameBefore(cycle);
  const sentences = run.bypassesMachines ? [] : run.unit.story.registers;
  const earlier = new Set(tell(sentences, before).map(({ label, text }) => `${label} ${text}`)), told = tell(sentences, frame);
  byId("told-registers").replaceChildren(...told.map(({ label, text }) => registerRow(label, !earlier.has(`${label} ${text}`), typeset(text))));
  const used = run.registersUsed();
  byId("raw").hidden = used.length === 0;
  byId("registers").hidden = used.length + told.length === 0;
  byId("raw").classList.toggle("alone", sentences.length === 0);
  if (sentences.length === 0) byId("raw").open = true;
  if (!byId("raw").open) return;
  byId("raw-registers").replaceChildren(...used.map(({ name, nets }) => {
    const digits = digitsOn(frame, nets), old = digitsOn(before, nets);
    return registerRow(name, digits !== old, markedBits(digits, old));
  }));
}
