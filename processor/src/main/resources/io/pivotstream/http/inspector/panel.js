// What every part of the page shares: loading, empty and error states, and paging.

import { html, show } from "./dom.js";
import { count } from "./format.js";

const RETRY_MILLIS = 2000;

/** Keeps an element filled with what `load` last gave. Returns the function that reloads it. */
export function panel(element, load) {
  let latest = 0;
  show(element, html("p", { class: "state loading" }, "Loading…"));
  return async function reload() {
    const turn = ++latest;
    const isCurrent = () => turn === latest;
    element.setAttribute("aria-busy", "true");
    let content;
    try {
      content = await load(isCurrent);
    } catch (failure) {
      if (failure.status === undefined) reportError(failure);
      if (failure.status === 503 || failure.status === 0) {
        setTimeout(() => isCurrent() && element.isConnected && reload(), RETRY_MILLIS);
      }
      content = html("div", { class: "state failed" },
        html("p", {}, failure.message),
        html("button", { click: reload, "data-key": "retry" }, "Try again"));
    }
    if (isCurrent()) {
      show(element, content);
      element.removeAttribute("aria-busy");
    }
  };
}

export function empty(...words) {
  return html("div", { class: "state empty" }, words.map((line) => html("p", {}, line)));
}

function pager(what, { offset, limit, total }, turnTo) {
  if (total <= limit) return undefined;
  const end = Math.min(total, offset + limit);
  const button = (direction, arrow, target, possible) =>
    html("button", {
      "aria-label": `${direction} ${what}`,
      "aria-disabled": !possible,
      "data-key": `${direction} ${what}`,
      click: () => possible && turnTo(target),
    }, arrow);
  return html("div", { class: "pager" },
    `${count(offset + 1)}–${count(end)} of ${count(total)}`,
    button("Previous", "‹", Math.max(0, offset - limit), offset > 0),
    button("Next", "›", end, end < total));
}

/**
 * A panel with a pager. `load` takes an offset and a limit, and gives the `total` and its `content`.
 * The `cursor` holds the offset, and can be handed on to the panel that replaces this one.
 */
export function pagedPanel(element, { what, label = what, limit, cursor = { offset: 0 } }, load) {
  const turnTo = (offset) => {
    cursor.offset = offset;
    reload();
  };
  async function page() {
    const { offset } = cursor;
    const { total, content } = await load({ offset, limit });
    if (offset === 0 || offset < total) {
      return [content, pager(label, { offset, limit, total }, turnTo)];
    }
    // A run has shortened the list.
    cursor.offset = 0;
    return page();
  }
  const reload = panel(element, page);
  return reload;
}

/**
 * A paged panel inside another, given once it is filled, or after `timeout` milliseconds if there is one.
 * Turning it leaves the other alone.
 */
export async function pagedList(paging, load) {
  const element = html("div", { id: paging.what });
  await new Promise((resolve) => {
    pagedPanel(element, paging, load)().then(resolve);
    if (paging.timeout) setTimeout(resolve, paging.timeout);
  });
  return element;
}
