// The controls that step through a run, by pointer and by key.
import { byId } from "./dom.js";
import { sentencesOf } from "./steps.js";

export class Player {
  // onMove is told each new cycle, and whether the player has come to rest there.
  constructor(onMove) {
    Object.assign(this, { onMove, run: null, cycle: 0, timer: null, slider: byId("cycle") });
    const actions = {
      first: () => this.goTo(0), back: () => this.goTo(this.cycle - 1), next: () => this.goTo(this.cycle + 1), last: () => this.goTo(Infinity),
      play: () => (this.timer === null ? this.play() : this.goTo(this.cycle)),
    };
    for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
    this.slider.addEventListener("input", () => this.goTo(this.slider.valueAsNumber, false));
    this.slider.addEventListener("change", () => this.goTo(this.slider.valueAsNumber));
    document.addEventListener("keydown", (event) => {
      const id = { ArrowLeft: "back", ArrowRight: "next", Home: "first", End: "last", p: "play", " ": "play" }[event.key];
      const takesKeys = event.key === " " ? "input, select, button, summary" : "input:not([type=checkbox]), select, .zoomed";
      if (!id || !this.run || event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey || event.target.closest(takesKeys)) return;
      event.preventDefault();
      actions[id]();
    });
  }

  // Takes a run that is over, or null while there is none to show.
  load(run) {
    this.pause();
    this.run = run;
    this.slider.max = run?.last ?? 0;
    byId("controls").disabled = run === null;
  }

  goTo(cycle, isAtRest = true) {
    this.pause();
    this.move(cycle, isAtRest);
  }

  move(cycle, isAtRest) {
    if (!this.run) return;
    this.cycle = Math.max(0, Math.min(cycle, this.run.last));
    const place = this.run.phases[this.cycle];
    this.slider.value = this.cycle;
    this.slider.setAttribute("aria-valuetext", `cycle ${this.cycle} ${place}`);
    byId("position").textContent = `Cycle ${this.cycle} of ${this.run.last}`;
    byId("place").textContent = place;
    byId("says").replaceChildren(...sentencesOf(this.run, this.cycle));
    this.onMove(this.cycle, isAtRest);
  }

  play() {
    if (this.cycle === this.run.last) this.move(0, false);
    const tick = () => {
      if (this.cycle + 1 >= this.run.last) {
        this.goTo(Infinity);
      } else {
        this.move(this.cycle + 1, false);
        this.timer = setTimeout(tick, Number(byId("pace").value));
      }
    };
    this.timer = setTimeout(tick, Number(byId("pace").value) / 2);
    this.label("Pause");
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = null;
    this.label("Play");
  }

  label(text) { byId("play").textContent = text; }
}
