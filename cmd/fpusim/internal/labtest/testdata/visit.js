// Goes to each address, waits until the gates have run, and reads the page.
(async (addresses) => {
  const text = (id) => document.getElementById(id).textContent;
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const texts = (selector, within) => all(selector, within).map((node) => node.textContent);
  const pairs = (selector) => all(selector).map((node) => [node.firstChild.textContent, node.lastChild.textContent]);
  let failure;
  window.onerror = (message) => { failure = message; };
  const seen = [];
  document.body.hidden = true; // laying the page out would take half of the time
  for (const address of addresses) {
    await new Promise((resolve) => {
      window.addEventListener("hashchange", resolve, { once: true });
      location.hash = `${address}&visit=${Math.random()}`; // the same address twice would be no change
    });
    while (!failure && document.getElementById("lab").ariaBusy === "true") await new Promise((resolve) => setTimeout(resolve, 20));
    if (failure) throw new Error(`${address}: ${failure}`);
    seen.push({
      Result: text("result"), Flags: text("flags"), Cycles: text("cycles"), Error: text("error"), Meaning: texts("#result-reading .meaning").join(),
      Operands: all("#operands .word").map((word) => (texts(".problem", word)[0] ? "refused" : texts(".bit", word).join(""))),
      Steps: all("#steps li[data-cycle]").map((row) => `${texts(".state", row)}: ${texts(".says", row).join("\n")}`),
      Registers: pairs("#told-registers div").map((pair) => pair.join(" ")),
      Rounding: texts("#rounding-words p").join("\n"),
      Facts: ["guard", "round", "sticky", "increment"].map((name) => Number(/[^0]/.test(new Map(pairs("#facts div")).get(name) ?? ""))).join(" "),
    });
  }
  document.body.hidden = false;
  return seen;
})
