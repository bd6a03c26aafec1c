// The review queue: one close call at a time, to answer or skip by keyboard.

import { get } from "./api.js";
import { complain, makeRule, undo } from "./corrections.js";
import { html, name, show } from "./dom.js";
import { follow } from "./explorer.js";
import { count, plural, price, score, vertices } from "./format.js";
import { empty, panel } from "./panel.js";
import { addressOfPair, clusterLink } from "./place.js";

const AHEAD = 30;
const UPCOMING = 3;
const LONGEST_PAGE = 1000;
const KINDS = {
  move: { now: "Apart", change: "Moving the first across" },
  merge: { now: "Apart", change: "Merging their clusters" },
  leave: { now: "Together", change: "Taking the first out" },
  split: { now: "Together", change: "Splitting the cluster between them" },
};
const section = document.querySelector("#review");
const content = section.querySelector(".content");
const form = section.querySelector("form");
const position = document.querySelector("#review-position");
const upcoming = document.querySelector("#upcoming");
const { note } = form.elements;
const besideExplorer = matchMedia("(min-width: 1181px)");
let queue = { total: 0, calls: [] };
let current;
let lastAnswered;
let answering = false;

/** The calls that were passed over, the latest last. */
const skipped = [];

const keyOf = ({ u, v }) => JSON.stringify([u, v].sort());
const isSameCall = (one, other) => other !== undefined && keyOf(one) === keyOf(other);

function waiting() {
  const passed = new Set(skipped.map(keyOf));
  return queue.calls.filter((call) => !passed.has(keyOf(call)) && !isSameCall(call, current));
}

function side(vertex, other, cluster, size) {
  return html("li", {}, html("a", { href: addressOfPair(vertex, other) }, name(vertex, 80)),
    html("span", { class: "detail" }, clusterLink(cluster), ` · ${vertices(size)}`));
}

function question(call) {
  return html("div", { id: "call" },
    html("ul", { class: "pair" },
      side(call.u, call.v, call.clusterOfU, call.sizeOfU),
      side(call.v, call.u, call.clusterOfV, call.sizeOfV)),
    html("p", {}, evidence(call)));
}

function evidence({ kind, score: alike, margin, pairs }) {
  const { now, change } = KINDS[kind];
  const cost = margin === 0 ? "cost the same" : `cost ${price(margin)} more`;
  return [
    html("strong", {}, `${now} now`,
      alike !== undefined && `, with a score of ${score(alike)}`, "."),
    ` ${change} would ${cost}, and change ${plural(pairs, "pair")}.`,
  ];
}

function nothing() {
  if (!queue.run) return empty("No run yet.");
  if (skipped.length === 0) return empty("No close call is left.");
  const again = () => {
    skipped.length = 0;
    turnTo(waiting()[0]);
  };
  return empty(`You have skipped ${plural(skipped.length, "call")}.`,
    html("button", { click: again }, "Go through them again"));
}

/** Brings what is around the question up to date, and gives the question. */
function view() {
  if (!current && form.contains(document.activeElement)) section.focus({ preventScroll: true });
  form.hidden = !current;
  const at = skipped.length + 1;
  position.textContent = current ? `${count(at)} of ${count(Math.max(queue.total, at))}` : "";
  const next = waiting().slice(0, UPCOMING);
  show(upcoming, next.length > 0 && [html("h3", {}, "Next"), html("ul", {}, next.map(({ u, v }) =>
    html("li", { class: "clipped detail" }, name(u, 40), " and ", name(v, 40))))]);
  return current ? question(current) : nothing();
}

function followCurrent() {
  if (current && besideExplorer.matches) follow(current.u, current.v);
}

/** The question's links go with it, and the keys must go on working. */
function leaveQuestion() {
  if (content.contains(document.activeElement)) section.focus({ preventScroll: true });
  current = undefined;
  note.value = "";
}

function turnTo(call) {
  leaveQuestion();
  current = call;
  show(content, view());
  followCurrent();
  if (waiting().length <= UPCOMING && queue.next !== undefined) reloadReview();
}

const isAttended = () => section.matches(":hover, :focus-within") || note.value !== "";

/** The end of a run never swaps the pair under someone who is about to answer. */
export const reloadReview = panel(content, async (isCurrent) => {
  const loaded = await get("review", { limit: Math.min(LONGEST_PAGE, skipped.length + AHEAD) })
    .catch((failure) => {
      // No answer is taken to a question that cannot be seen.
      if (isCurrent()) form.hidden = true;
      throw failure;
    });
  if (!isCurrent()) return undefined;
  queue = loaded;
  const kept = current && isAttended() && (queue.calls.find((call) => isSameCall(call, current)) ?? current);
  current = undefined;
  current = kept || waiting()[0];
  if (!kept && section.matches(":focus-within")) followCurrent();
  return view();
});

/** Asks the question again whose answer has been undone. */
export function revisit(rule) {
  if (isSameCall(rule, lastAnswered)) turnTo(lastAnswered);
}

/** The next call shows only once the service has left out what this answer settles. */
async function answer(type) {
  if (answering || !current || form.hidden || document.body.matches(".no-rules")) return;
  answering = true;
  form.setAttribute("aria-busy", "true");
  const call = current;
  await makeRule({ type, u: call.u, v: call.v, note: note.value || undefined }, () => {
    lastAnswered = call;
    leaveQuestion();
  }).catch(complain);
  form.removeAttribute("aria-busy");
  answering = false;
}

function skip() {
  if (answering || !current) return;
  skipped.push(current);
  turnTo(waiting()[0]);
}

function back() {
  if (!answering && skipped.length > 0) turnTo(skipped.pop());
}

const ACTIONS = { same: () => answer("same"), different: () => answer("different"), skip, back };
const KEYS = {
  s: ACTIONS.same,
  d: ACTIONS.different,
  j: skip,
  ArrowRight: skip,
  k: back,
  ArrowLeft: back,
  n: () => note.focus(),
  u: () => !answering && undo(),
};

const isPlain = (event) => !event.ctrlKey && !event.metaKey && !event.altKey && !event.isComposing;

form.addEventListener("submit", (event) => event.preventDefault());

form.addEventListener("click", (event) => ACTIONS[event.target.closest("button")?.name]?.());

// A screen reader says each new question to someone who is answering, and to nobody else.
section.addEventListener("focusin", () => content.setAttribute("aria-live", "polite"));
section.addEventListener("focusout", () => content.removeAttribute("aria-live"));

section.addEventListener("keydown", (event) => {
  if (!isPlain(event)) return;
  const leavesNote = ["Enter", "Escape"].includes(event.key) && (() => section.focus());
  const action = event.target === note ? leavesNote : KEYS[event.key] ?? KEYS[event.key.toLowerCase()];
  if (!action) return;
  event.preventDefault();
  // A key that is held down may skip on, but must not answer what nobody has read.
  if (!event.repeat || action === skip || action === back) action();
});

document.addEventListener("keydown", (event) => {
  if (event.key === "r" && isPlain(event) && !event.target.closest("input, select, dialog")) {
    event.preventDefault();
    section.focus();
    followCurrent();
  }
});
