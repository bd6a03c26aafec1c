// Lists of rules: all of the graph's, and those of one vertex.

import { get } from "./api.js";
import { applyRules, complain, withdrawRule } from "./corrections.js";
import { html, name } from "./dom.js";
import { count, legible } from "./format.js";
import { empty, pagedList, pagedPanel } from "./panel.js";
import { vertexLink } from "./place.js";

const TIMEOUT_MILLIS = 1000;
const section = document.querySelector("#rules");
const cursor = { offset: 0 };
let onlySetAside = false;

/** A rule in a line of text, with its note. */
export function ruleWords({ id, type, u, v, note }) {
  return [
    html("span", { class: `badge ${type}`, title: `Rule ${id}` }, type), " ",
    vertexLink(u, 60), " and ", vertexLink(v, 60),
    note && [" ", html("q", { class: "note" }, name(note, 200))],
  ];
}

function standing({ status, covered, setAsideBy = [], setAsideByTotal }) {
  if (status === "applied") return !covered && html("p", { class: "detail" }, "Waiting for a run.");
  const more = setAsideByTotal - setAsideBy.length;
  return html("div", { class: "set-aside" },
    html("p", {}, covered ? "Set aside by:" : "The next run will set it aside, for:"),
    html("ul", {}, setAsideBy.map((winner) => html("li", {}, ruleWords(winner))),
      more > 0 && html("li", {}, `and ${count(more)} more`)));
}

/** The button goes with its rule, so the keyboard's place moves to the heading that stays. */
async function withdraw(rule, button) {
  if (button.getAttribute("aria-disabled") === "true") return;
  button.setAttribute("aria-disabled", true);
  button.closest("section").querySelector("h2").focus({ preventScroll: true });
  await withdrawRule(rule).catch(complain);
  button.removeAttribute("aria-disabled");
}

function item(rule) {
  return html("li", { class: rule.status },
    html("div", {}, html("p", {}, ruleWords(rule)), standing(rule)),
    html("button", {
      class: "small",
      "aria-label": `Withdraw the rule that ${legible(rule.u, 60)} and ${legible(rule.v, 60)} are ${rule.type}`,
      "data-key": `withdraw ${rule.id}`,
      click: (event) => withdraw(rule, event.currentTarget),
    }, "Withdraw"));
}

const list = (rules) => html("ul", { class: "rules" }, rules.map(item));

/** Rules come from Kafka and the vertex does not, so it waits for them only so long. */
export function rulesOf(vertex) {
  const paging = { what: "its-rules", label: "rules of this vertex", limit: 3, timeout: TIMEOUT_MILLIS };
  return pagedList(paging, async (page) => {
    const { total, rules } = await get("rules", { vertex, ...page });
    return { total, content: total > 0 && [html("h3", {}, "Its rules"), list(rules)] };
  });
}

function filter(label, value) {
  const choose = () => {
    onlySetAside = value;
    cursor.offset = 0;
    reloadRules();
  };
  return html("button",
    { class: "small", "aria-pressed": String(onlySetAside === value), "data-key": `only ${value}`, click: choose },
    label);
}

export const reloadRules = pagedPanel(section.querySelector(".content"), { what: "rules", limit: 5, cursor },
  async (page) => {
    const { total, applied, setAside, changedSinceRun, unavailable, rules } =
      await get("rules", { ...page, ...(onlySetAside && { status: "setAside" }) });
    document.body.classList.toggle("no-rules", unavailable !== undefined);
    if (unavailable) return { total: 0, content: empty(unavailable) };
    const apply = html("button", { class: "link", "data-key": "apply", click: applyRules }, "Apply them");
    const content = [
      html("div", { class: "toolbar" },
        (applied + setAside > 0 || onlySetAside) &&
          [filter(`All ${count(applied + setAside)}`, false), filter(`Set aside ${count(setAside)}`, true)],
        changedSinceRun && html("p", { class: "detail" }, "The rules have changed since the last run. ", apply)),
      total > 0 ? list(rules) : onlySetAside ? empty("No rule is set aside.") : empty("No rule yet.",
        "A rule says that two vertices are the same or different, and every run obeys it."
        + " Answer under Review, or open a vertex."),
    ];
    return { total, content };
  });
