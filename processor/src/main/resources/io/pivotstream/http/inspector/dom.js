// Builds elements. Children that are strings become text nodes, so an id is never read as markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      element.addEventListener(name, value);
    } else if (value !== undefined && value !== false) {
      element.setAttribute(name, value);
    }
  }
  element.append(...present(children));
  return element;
}

function present(children) {
  return children.flat(Infinity).filter((child) => child || child === 0);
}

/** An attribute that is a function listens for the event of that name. */
export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** Replaces an element's children, and keeps the keyboard's place among them if it can. */
export function show(parent, ...children) {
  const controls = () => [...parent.querySelectorAll("a, button")];
  const key = (control) => control.dataset.key ?? control.getAttribute("href");
  const focused = controls().find((control) => control === document.activeElement);
  parent.replaceChildren(...present(children));
  if (focused) {
    controls().find((control) => key(control) === key(focused))?.focus({ preventScroll: true });
  }
}

/** A box whose content is drawn for its width, and again whenever that changes. */
export function fitted(className, draw) {
  const box = html("div", { class: className });
  let drawnFor = 0;
  const observer = new ResizeObserver(([{ contentRect: { width } }]) => {
    if (!box.isConnected) {
      observer.disconnect();
    } else if (width > 0 && width !== drawnFor) {
      drawnFor = width;
      requestAnimationFrame(() => show(box, draw(width)));
    }
  });
  observer.observe(box);
  return box;
}

/** A user's id, kept apart from the text around it whatever its direction or spacing. */
export function name(id) {
  return html("bdi", { class: "id" }, id);
}

export function bar(share, className = "") {
  const filled = html("span", { class: className });
  filled.style.width = `${100 * share}%`;
  return html("span", { class: "bar", "aria-hidden": "true" }, filled);
}

/** Headings that start with # belong to columns of numbers. */
export function table(headings, rows) {
  const align = (column) => headings[column].startsWith("#") && "number";
  const heading = (text, column) =>
    html("th", { scope: "col", class: align(column) }, text.replace("#", ""));
  const row = (cells) =>
    html("tr", {}, cells.map((cell, column) => html("td", { class: align(column) }, cell)));
  return html("table", {},
    html("thead", {}, html("tr", {}, headings.map(heading))),
    html("tbody", {}, rows.map(row)));
}

export function legend(entries) {
  return html("ul", { class: "legend" },
    entries.map(([kind, text]) => html("li", {}, html("span", { class: `key ${kind}` }), text)));
}
