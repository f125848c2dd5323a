// Joins the form, the gates and the views, and keeps the address in step with them.
import { byId, counted } from "./dom.js";
import { clearOutcome, showOutcome } from "./outcome.js";
import { forgetAddress, readAddress, writeAddress } from "./address.js";
import { Circuit } from "./circuit.js";
import { Form } from "./form.js";
import { Picture } from "./pictures.js";
import { Player } from "./player.js";
import { Protocol } from "./protocol.js";
import { Run } from "./run.js";
import { Steps } from "./steps.js";
import { formatOf } from "./formats.js";
import { showRegisters } from "./registers.js";
import { showWaves } from "./waves.js";

// A long operation runs in slices of this many milliseconds, and the page answers between them.
const timeSlice = 40;

class Lab {
  constructor(unit) {
    Object.assign(this, { unit, formats: unit.formats.map(formatOf), wantedCycle: "0", timer: null });
    this.protocol = new Protocol(new Circuit(unit.nets, unit.gates), unit);
    this.pictures = [new Picture("datapath", unit.datapath), new Picture("states", unit.states)];
    this.player = new Player((cycle, isAtRest) => this.moved(cycle, isAtRest));
    this.form = new Form(unit, this.formats, () => {
      this.start();
      this.remember();
    });
    this.goTo = (cycle) => this.player.goTo(cycle);
    // With no clock there is nothing to step through.
    byId("player").hidden = byId("waveform").hidden = !unit.protocol.handshake && unit.protocol.latency === 0;
    byId("story").hidden = unit.story.steps.length + unit.machines.length === 0;
    byId("raw").addEventListener("toggle", () => this.draw());
    byId("all").addEventListener("change", () => this.goTo(this.player.cycle));
    window.addEventListener("resize", () => this.draw());
    window.addEventListener("hashchange", () => this.open());
  }

  open() {
    forgetAddress();
    const settings = readAddress(location.hash || this.unit.opening);
    this.form.fill(settings);
    this.wantedCycle = settings.get("cycle") ?? "0";
    byId("all").checked = settings.get("steps") === "all";
    this.start();
  }

  remember() {
    writeAddress([...this.form.settings(), ["cycle", this.wantedCycle], ...(byId("all").checked ? [["steps", "all"]] : [])]);
  }

  start() {
    clearTimeout(this.timer);
    this.player.load(null);
    const request = this.form.request();
    if (request) this.proceed(new Run(this.unit, this.protocol, request));
    else this.withhold("Mend the marked field to see a result.", false);
  }

  withhold(why, isBusy) {
    clearOutcome(why);
    byId("lab").setAttribute("aria-busy", isBusy);
    byId("lab").classList.add("stale");
    for (const id of ["position", "place", "steps"]) byId(id).replaceChildren();
    byId("says").textContent = why;
  }

  proceed(run) {
    run.advance(timeSlice);
    if (!run.isOver) {
      this.withhold(`Running the gates: ${counted(run.length, "cycle")} so far…`, true);
      this.timer = setTimeout(() => this.proceed(run));
      return;
    }
    byId("lab").setAttribute("aria-busy", false);
    byId("lab").classList.remove("stale");
    if (run.outcome) showOutcome(run, this.formats);
    else clearOutcome(`The operation did not finish within the limit of ${counted(run.length, "cycle")}.`);
    byId("states").parentNode.hidden = !run.usesMachine;
    this.steps = new Steps(run, this.goTo);
    this.player.load(run);
    this.player.move(this.wantedCycle === "end" ? Infinity : parseInt(this.wantedCycle, 10) || 0, false);
  }

  moved(cycle, isAtRest) {
    this.draw();
    if (!isAtRest) return;
    this.wantedCycle = cycle === this.player.run.last ? "end" : String(cycle);
    this.remember();
  }

  draw() {
    const { run, cycle } = this.player;
    if (!run) return;
    showRegisters(run, cycle);
    this.steps.show(cycle, byId("all").checked);
    showWaves(run, cycle, this.goTo);
    for (const picture of this.pictures) picture.show(run, cycle);
  }
}

new Lab(JSON.parse(byId("unit").textContent)).open();
