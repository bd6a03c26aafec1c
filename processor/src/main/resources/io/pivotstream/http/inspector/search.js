// The search box, which suggests vertices by how their ids start.

import { get } from "./api.js";
import { html, name, show } from "./dom.js";
import { count } from "./format.js";
import { addressOf } from "./place.js";

const SUGGESTIONS = 8;
const LETTERS = 80;
const PAUSE_MILLIS = 120;
const field = document.querySelector("#query");
const popup = document.querySelector("#suggestions");
const list = document.querySelector("#matches");
const note = document.querySelector("#match-count");
let matches = [];
let chosen = -1;
let turn = 0;

function setOpen(open) {
  popup.hidden = !open;
  field.setAttribute("aria-expanded", open);
  if (!open) {
    turn++;
    matches = [];
    choose(-1);
  }
}

function choose(index) {
  chosen = index;
  [...list.children].forEach((option, at) => option.setAttribute("aria-selected", at === index));
  if (index < 0) {
    field.removeAttribute("aria-activedescendant");
  } else {
    field.setAttribute("aria-activedescendant", `match-${index}`);
  }
}

function go(id) {
  setOpen(false);
  field.value = "";
  location.hash = addressOf("vertex", id);
}

function option({ vertex, cluster }, at) {
  return html("li", { id: `match-${at}`, role: "option", click: () => go(vertex) },
    name(vertex, LETTERS), html("span", { class: "detail" }, cluster));
}

function describe({ run, total }) {
  if (!run) return "There is nothing to find before the first run.";
  if (total === 0) return "No vertex starts like that.";
  return total > SUGGESTIONS ? `${count(total - SUGGESTIONS)} more. Keep typing.` : "";
}

async function suggest(asked) {
  if (asked !== turn) return;
  const found = await get("vertices", { prefix: field.value, limit: SUGGESTIONS })
    .catch((failure) => ({ vertices: [], failure }));
  if (asked !== turn) return;
  matches = found.vertices;
  show(list, matches.map(option));
  note.textContent = found.failure?.message ?? describe(found);
  choose(-1);
  setOpen(true);
}

/** The id that was meant: as typed, or in another letter case, or the only one that starts so. */
async function resolve(typed) {
  const { vertices } = await get("vertices", { prefix: typed }).catch(() => ({ vertices: [] }));
  const ids = vertices.map(({ vertex }) => vertex);
  if (ids.includes(typed)) return typed;
  const trimmed = typed.trim();
  if (ids.length === 0 && trimmed !== typed && trimmed !== "") return resolve(trimmed);
  const alike = ids.find((id) => id.toLowerCase() === typed.toLowerCase());
  return alike ?? (ids.length === 1 ? ids[0] : typed);
}

field.addEventListener("input", () => {
  choose(-1);
  if (field.value === "") {
    setOpen(false);
  } else {
    setTimeout(suggest, PAUSE_MILLIS, ++turn);
  }
});

field.addEventListener("keydown", (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step && matches.length > 0) {
    event.preventDefault();
    const next = chosen + step;
    choose(next < 0 ? matches.length - 1 : next % matches.length);
  } else if (event.key === "Escape") {
    setOpen(false);
  }
});

field.addEventListener("blur", () => setOpen(false));

// Keeps the field from losing the focus, and so closing the list, before a click lands.
popup.addEventListener("mousedown", (event) => event.preventDefault());

field.form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const typed = field.value;
  const from = location.hash;
  if (typed === "") return;
  const id = matches[chosen]?.vertex ?? await resolve(typed);
  // The user may have typed on, or gone elsewhere, while the answer was on its way.
  if (field.value === typed && location.hash === from) go(id);
});

document.addEventListener("keydown", (event) => {
  const typing = event.target.closest("input:not([type=checkbox]), dialog");
  if (event.key === "/" && !typing && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    field.focus();
  }
});
