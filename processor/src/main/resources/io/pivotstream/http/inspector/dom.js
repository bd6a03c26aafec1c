// Builds elements. Children that are strings become text nodes, so an id is never read as markup.

import { count, legible } from "./format.js";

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

/** Draws as it is attached, so that `show` finds its links and no frame is painted without them. */
class FittedBox extends HTMLElement {
  #width = 0;
  #observer = new ResizeObserver(() => requestAnimationFrame(() => this.#fit()));

  connectedCallback() {
    this.#fit();
    this.#observer.observe(this);
  }

  disconnectedCallback() {
    this.#observer.disconnect();
  }

  #fit() {
    if (this.clientWidth > 0 && this.clientWidth !== this.#width) {
      this.#width = this.clientWidth;
      show(this, this.draw(this.#width));
    }
  }
}

customElements.define("fitted-box", FittedBox);

/** A box whose content is drawn for its width, and again whenever that changes. */
export function fitted(className, draw) {
  return Object.assign(html("fitted-box", { class: className }), { draw });
}

/** A user's id in at most `length` letters, kept apart from the text around it. */
export function name(id, length) {
  return html("bdi", { class: "id", title: id }, legible(id, length));
}

/** A row of labelled values. */
export function figures(entries) {
  const figure = ([label, value]) => html("div", {},
    html("dt", {}, label), html("dd", {}, typeof value === "number" ? count(value) : value));
  return html("dl", { class: "figures" }, entries.map(figure));
}

/** Parts end to end, each as its share of the whole and its class. */
export function bar(...parts) {
  const filled = ([share, className]) => {
    const part = html("span", { class: className });
    part.style.width = `${100 * share}%`;
    return part;
  };
  return html("span", { class: "bar", "aria-hidden": "true" }, parts.map(filled));
}

/** Headings that start with # belong to columns of numbers. A short row's last cell spans the rest. */
export function table(headings, rows) {
  const align = (column) => headings[column].startsWith("#") && "number";
  const heading = (text, column) =>
    html("th", { scope: "col", class: align(column) }, text.replace("#", ""));
  const cell = (content, column, cells) => {
    const span = column === cells.length - 1 ? headings.length - column : 1;
    return html("td", span > 1 ? { colspan: span } : { class: align(column) }, content);
  };
  return html("table", {},
    html("thead", {}, html("tr", {}, headings.map(heading))),
    html("tbody", {}, rows.map((cells) => html("tr", {}, cells.map(cell)))));
}

export function legend(entries) {
  return html("ul", { class: "legend" },
    entries.map(([kind, text]) => html("li", {}, html("span", { class: `key ${kind}` }), text)));
}
