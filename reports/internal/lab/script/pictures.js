// Lights the parts of the datapath that change, and the state that the machine is in.
import { byId } from "./dom.js";

export class Picture {
  constructor(id, parts) {
    this.box = byId(id);
    const nodes = new Map([...this.box.querySelectorAll("[id]")].map((node) => [node.id, node]));
    this.parts = parts.map((part) => ({ ...part, node: nodes.get(part.id) })).filter((part) => part.node);
    const zoom = byId(`${id}-zoom`);
    zoom.addEventListener("click", () => {
      zoom.setAttribute("aria-pressed", this.box.classList.toggle("zoomed"));
      this.centre();
    });
  }

  show(run, cycle) {
    const frame = run.frame(cycle), before = run.frameBefore(cycle);
    for (const { node, nets, byLevel, isState } of this.parts) {
      if (isState) node.classList.toggle("unvisited", !frame[nets[0]] && !run.moved[nets[0]]);
      node.classList.toggle("lit", nets.some((net) => (byLevel ? frame[net] : frame[net] !== before[net])));
    }
    this.centre();
  }

  // Scrolls the box, never the page, to a lit state that is out of sight.
  centre() {
    const lit = this.parts.find(({ node, isState }) => isState && node.classList.contains("lit"))?.node.getBoundingClientRect();
    if (!lit) return;
    const box = this.box.getBoundingClientRect();
    if (lit.left < box.left || lit.right > box.right) this.box.scrollLeft += (lit.left + lit.right - box.left - box.right) / 2;
    if (lit.top < box.top || lit.bottom > box.bottom) this.box.scrollTop += (lit.top + lit.bottom - box.top - box.bottom) / 2;
  }
}
