// A strip of waveforms, for as many cycles around the current one as fit.
import { byId, shape } from "./dom.js";
import { stateName } from "./run.js";
import { wordOn } from "./circuit.js";

// In pixels.
const rowHeight = 24, swing = 16, letterWidth = 6.7, narrowestCycle = 62, widestCycle = 260;
const mostRegisters = 24;

function fitted(text, width) {
  const room = Math.floor(width / letterWidth);
  if (text.length <= room) return text;
  return room < 2 ? "" : text.slice(0, room - 1) + "…";
}

// Names such as divide_by_addition differ most in their last word.
const fittedName = (name, width) => fitted(name.length * letterWidth > width ? name.split(/[_.]/).at(-1) : name, width);

function waveRows(run) {
  const { machines, ports } = run.unit, resultWidth = run.unit.formats[run.request.operation.result].width;
  const signal = (name, nets) => ({
    name, isBit: nets.length === 1, at: (cycle) => wordOn(run.frame(cycle), nets).toString(16).padStart(Math.ceil(nets.length / 4), "0"),
  });
  const port = (name, { nets }) => (nets.length > 0 ? [signal(name, nets)] : []);
  const used = run.registersUsed(), widest = [...used].sort((one, other) => other.nets.length - one.nets.length).slice(0, mostRegisters);
  return [
    ...port("in_valid", ports.inValid),
    ...machines.map((machine) => ({ name: machine.name, isState: true, at: (cycle) => stateName(machine, run.frame(cycle)) })),
    ...used.filter((register) => widest.includes(register)).map(({ name, nets }) => signal(name, nets)),
    ...port("out_valid", ports.outValid), signal("result", ports.result.nets.slice(0, resultWidth)),
  ];
}

const levelPath = (levels, left, step) => shape("path", {
  class: "level", d: levels.map((level, i) => `${i === 0 ? `M${left} ` : "V"}${level === "1" ? 0 : swing}h${step}`).join(""),
});

function busShapes(row, values, left, step) {
  const shapes = [];
  for (let start = 0, end; start < values.length; start = end) {
    for (end = start + 1; values[end] === values[start];) end++;
    const x = left + start * step, width = (end - start) * step;
    shapes.push(shape("g", { class: row.isState ? "bus state-bus" : "bus" },
      shape("title", {}, `${row.name} = ${values[start]}`),
      shape("path", { d: `M${x} ${swing / 2}l3 ${-swing / 2}h${width - 6}l3 ${swing / 2}l-3 ${swing / 2}h${6 - width}z` }),
      shape("text", { x: x + 5, y: swing - 4 }, (row.isState ? fittedName : fitted)(values[start], width - 8))));
  }
  return shapes;
}

export function showWaves(run, current, goTo) {
  const svg = byId("waves"), width = svg.parentNode.clientWidth, rows = waveRows(run);
  const left = Math.min(width * 0.34, 12 + letterWidth * Math.max(...rows.map(({ name }) => name.length)));
  const count = Math.max(1, Math.min(run.length, Math.floor((width - left) / narrowestCycle))), step = Math.min((width - left) / count, widestCycle);
  const first = Math.min(current - (current % count), run.length - count), cycles = Array.from({ length: count }, (_, i) => first + i);
  const height = rowHeight * (rows.length + 2);
  const track = (place, name, shapes) => shape("g", { transform: `translate(0 ${rowHeight * place})` },
    shape("text", { class: "name", y: swing - 4 }, shape("title", {}, name), fitted(name, left - 8)), shapes);
  svg.setAttribute("height", height);
  svg.onclick = (event) => {
    const cycle = cycles[Math.floor((event.clientX - svg.getBoundingClientRect().left - left) / step)];
    if (cycle !== undefined) goTo(cycle);
  };
  svg.replaceChildren(
    shape("rect", { class: "cursor", x: left + (current - first) * step, width: step, height, rx: 4 }),
    track(0, "cycle", cycles.map((cycle, i) => shape("text", { class: "tick", x: left + (i + 0.5) * step, y: swing - 2 }, String(cycle)))),
    track(1, "clock", levelPath(cycles.flatMap(() => ["1", "0"]), left, step / 2)),
    ...rows.map((row, i) => track(i + 2, row.name, row.isBit ? levelPath(cycles.map(row.at), left, step) : busShapes(row, cycles.map(row.at), left, step))));
}
