// Builds elements. Strings become text nodes, so no name or typed text is ever read as markup.

export const byId = (id) => document.getElementById(id);
export const counted = (n, thing) => `${n.toLocaleString("en")} ${thing}${n === 1 ? "" : "s"}`;

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== undefined && value !== false) node.setAttribute(name, value);
  }
  node.append(...children.flat());
  return node;
}

// An attribute that is a function listens for the event of its name.
export const element = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
export const shape = (tag, attributes = {}, ...children) => filled(document.createElementNS(byId("waves").namespaceURI, tag), attributes, children);

// Shows a message beside a field, or takes it away.
export function complain(field, message = "") {
  byId(field.getAttribute("aria-describedby")).textContent = message;
  field.setAttribute("aria-invalid", message !== "");
}

// Raises the exponent of each 2^4. The caret stays, unseen, so the text is the same to a screen reader or the clipboard.
export function withPowers(text) {
  return text.split(/(?<=\d)\^(-?\d+)/).map((piece, i) => (i % 2 === 0 ? piece : element("sup", {}, element("span", { class: "caret" }, "^"), piece)));
}

// Also sets the binary numbers of a sentence in fixed width, and marks guard, round and sticky.
export function typeset(text) {
  return text.split(/((?<![\w.^-])-?[01]+(?:\.[01]+(?:\|[01]{3})?|\|[01]{3}|[01]{2})(?![\w^]|\.\d))/).flatMap((piece, i) => {
    if (i % 2 === 0) return withPowers(piece);
    const [kept, beyond] = piece.split("|");
    return element("code", {}, kept, beyond ? element("span", { class: "beyond", title: "guard, round and sticky" }, "|" + beyond) : []);
  });
}
