// The dialog that makes a rule about a vertex and any other.

import { get } from "./api.js";
import { makeRule } from "./corrections.js";
import { html, name, show } from "./dom.js";
import { legible } from "./format.js";

const SUGGESTIONS = 8;
const dialog = document.querySelector("#rule-form");
const form = dialog.querySelector("form");
const { other, note, type } = form.elements;
const refusal = document.querySelector("#rule-refused");
let subject;
let given;
let doubted;
let saving = false;

/** A field cannot hold every id, so one that was filled in counts as given until it is edited. */
const otherId = () => (given !== undefined && other.value === legible(given) ? given : other.value);

/** `v` and `proposal` fill the form in, and may be left out. */
export function askForRule(u, v, proposal = "same") {
  subject = u;
  given = v;
  doubted = undefined;
  show(document.querySelector("#rule-subject"), name(u, 80));
  other.value = v === undefined ? "" : legible(v);
  type.value = proposal;
  note.value = "";
  refusal.textContent = "";
  dialog.showModal();
  (v === undefined ? other : note).focus();
}

async function isVertex(id) {
  try {
    return Boolean(await get("vertices/-", { id }));
  } catch (failure) {
    if (failure.status === 404) return false;
    throw failure;
  }
}

async function save() {
  const v = otherId();
  // A rule may name a vertex that is yet to come, but a slip of the hand is likelier.
  if (v !== doubted && !await isVertex(v)) {
    doubted = v;
    refusal.textContent = `The last run saw no vertex ${JSON.stringify(v)}. Save again if you mean it.`;
    return;
  }
  await makeRule({ type: type.value, u: subject, v, note: note.value || undefined }, () => dialog.close());
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (saving) return;
  saving = true;
  await save().catch((failure) => { refusal.textContent = failure.message; });
  saving = false;
});

other.addEventListener("input", async () => {
  const prefix = other.value;
  const { vertices } = await get("vertices", { prefix, limit: SUGGESTIONS }).catch(() => ({ vertices: [] }));
  if (other.value !== prefix) return;
  show(other.list, vertices.filter(({ vertex }) => vertex !== subject)
    .map(({ vertex, cluster }) => html("option", { value: vertex }, `in ${cluster}`)));
});

form.elements.cancel.addEventListener("click", () => dialog.close());
