// The whole operation in words, a row to a cycle, with long loops folded.
import { byId, counted, element, typeset } from "./dom.js";
import { tell } from "./teller.js";

const shortestFold = 5;
// Even unfolded, a list has at most this many rows of inner cycles.
const mostRows = 400;

// A cycle is inner if its phase occurs both earlier and later. Of a long run of those, the first and the last are shown.
function unfoldedCycles(run) {
  const { phases } = run, first = new Map(), last = new Map(), shown = [];
  phases.forEach((phase, cycle) => {
    if (!first.has(phase)) first.set(phase, cycle);
    last.set(phase, cycle);
  });
  const isInner = (cycle) => first.get(phases[cycle]) < cycle && cycle < last.get(phases[cycle]);
  for (let start = 0, end; start < run.length; start = end) {
    for (end = start + 1; isInner(start) && isInner(end);) end++;
    if (end - start >= shortestFold) shown.push(start, end - 1);
    else for (let cycle = start; cycle < end; cycle++) shown.push(cycle);
  }
  return shown;
}

export function sentencesOf(run, cycle) {
  return tell(run.unit.story.steps, run.frame(cycle)).map(({ text }) => element("span", { class: "says" }, typeset(text)));
}

export class Steps {
  constructor(run, goTo) {
    Object.assign(this, { run, goTo, unfolded: unfoldedCycles(run), rows: new Map() });
  }

  row(cycle) {
    return this.rows.get(cycle) ?? element("li", { "data-cycle": cycle },
      element("button", { type: "button", click: () => this.goTo(cycle) },
        element("span", { class: "number" }, String(cycle)),
        element("span", { class: "state" }, this.run.phases[cycle]),
        element("span", { class: "words" }, sentencesOf(this.run, cycle))));
  }

  show(current, all) {
    const from = current - (current % mostRows);
    const opened = all ? Array.from({ length: Math.min(mostRows, this.run.length - from) }, (_, i) => from + i) : [current];
    const cycles = [...new Set([...this.unfolded, ...opened])].sort((one, other) => one - other);
    const focused = document.activeElement;
    this.rows = new Map(cycles.map((cycle) => [cycle, this.row(cycle)]));
    byId("steps").replaceChildren(...cycles.flatMap((cycle, i) => {
      const row = this.rows.get(cycle), folded = i > 0 ? cycle - cycles[i - 1] - 1 : 0;
      row.firstChild.setAttribute("aria-current", cycle === current ? "step" : "false");
      return folded > 0 ? [element("li", { class: "fold" }, `⋮ ${counted(folded, "more cycle")} of the loop`), row] : [row];
    }));
    if (byId("steps").contains(focused)) focused.focus({ preventScroll: true });
    byId("unfold").hidden = this.unfolded.length === this.run.length;
  }
}
