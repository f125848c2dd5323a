"use strict";

function sortBy(heading) {
  const body = heading.closest("table").tBodies[0];
  const ascending = heading.ariaSort !== "ascending";
  for (const other of heading.parentElement.cells) other.ariaSort = null;
  heading.ariaSort = ascending ? "ascending" : "descending";

  const value = (row) => row.cells[heading.cellIndex].dataset.value;
  const order = heading.classList.contains("number")
    ? (a, b) => Number(value(a)) - Number(value(b))
    : (a, b) => value(a).localeCompare(value(b), "en", { numeric: true });
  body.append(...[...body.rows].sort((a, b) => (ascending ? order(a, b) : order(b, a))));
}

function signalRow(signal, cycle) {
  const bitsOf = (hex) => BigInt("0x" + hex).toString(2).padStart(signal.width, "0");
  const now = signal.values[cycle];
  const before = signal.values[Math.max(cycle - 1, 0)];
  const row = document.createElement("tr");
  row.classList.toggle("changed", now !== before);
  row.insertCell().textContent = signal.name;
  const [hex, bits] = [row.insertCell(), row.insertCell()];
  hex.className = bits.className = "number";
  hex.textContent = now;
  const old = bitsOf(before);
  bits.append(...[...bitsOf(now)].map((bit, i) =>
    bit === old[i] ? bit : Object.assign(document.createElement("mark"), { textContent: bit })));
  return row;
}

function startStepper(traces) {
  const [choice, slider, back, forward, where, signals] =
    ["trace", "cycle", "back", "forward", "where", "signals"].map((id) => document.getElementById(id));
  function show(wanted) {
    const trace = traces[choice.selectedIndex];
    const last = trace.states.length - 1;
    slider.max = last;
    slider.value = wanted;
    const cycle = slider.valueAsNumber;
    back.disabled = cycle === 0;
    forward.disabled = cycle === last;
    where.value = "cycle " + cycle + " of " + last + (trace.states[cycle] && ": " + trace.states[cycle]);
    signals.replaceChildren(...trace.signals.map((signal) => signalRow(signal, cycle)));
  }
  choice.onchange = () => show(0);
  slider.oninput = () => show(slider.valueAsNumber);
  back.onclick = () => show(slider.valueAsNumber - 1);
  forward.onclick = () => show(slider.valueAsNumber + 1);
  show(0);
}

for (const heading of document.querySelectorAll(".sortable th")) heading.onclick = () => sortBy(heading);
const recorded = document.getElementById("traces");
if (recorded) startStepper(JSON.parse(recorded.textContent));
