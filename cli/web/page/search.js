// Phrase search, idioms and word order as the user types. The address always holds the query, so it can be linked to.

import { messageOf } from "./api.js";
import { byId, counted, element, number, setStatus, withRanges } from "./dom.js";
import { toolCalled } from "./tools.js";

/** @import { Phrase, Phrases } from "./answers" */

const FIRST_ROWS = 8;
const MOST_ROWS = 1000;

const chooser = byId("tool", HTMLSelectElement);
const input = byId("query", HTMLInputElement);
const table = byId("phrases", HTMLTableElement);
const status = byId("search-status", HTMLElement);
const more = byId("more", HTMLElement);
let tool = toolCalled(null);
let rows = FIRST_ROWS;
/** @type {number | undefined} */
let timer;

/** @param {number} share */
function percent(share) {
  if (share < 0.001) return "<0.1%";
  return `${(share * 100).toFixed(share < 0.0995 ? 1 : 0)}%`;
}

/** @param {Phrase} phrase */
function row({ text, highlights = [], count, share = 0, estimated }) {
  const node = element(
    "tr",
    estimated ? "estimated" : "",
    element("td", "phrase", withRanges(text, highlights, (part) => element("b", "", part))),
    element("td", "count", count === undefined ? "estimated" : number(count)),
    element("td", "share", share > 0 ? percent(share) : ""),
  );
  node.style.setProperty("--share", `${share * 100}%`);
  return node;
}

/**
 * Orders of words have scores, which become their shares of those that are shown.
 * @param {Phrase[]} results
 */
function withShares(results) {
  const best = results[0]?.score;
  if (best === undefined) return results;
  const weights = results.map(({ score = best }) => 10 ** (score - best));
  const total = weights.reduce((sum, weight) => sum + weight);
  return results.map((order, place) => ({ ...order, estimated: true, share: weights[place] / total }));
}

/** @param {Phrase[]} results */
function show(results) {
  table.tBodies[0].replaceChildren(...results.map(row));
  table.hidden = results.length === 0;
  table.removeAttribute("aria-busy");
  more.hidden = results.length < rows || rows >= MOST_ROWS;
}

/** @param {Phrases} answer */
function describe({ results, note, lacks_language_model }) {
  const advice = lacks_language_model ? " For better ones, run “gramd model download”." : "";
  if (note) return note;
  if (results.length === 0) return "No phrase matches. Try fewer words, or a ? in place of one.";
  const estimated = results.filter((result) => result.count === undefined).length;
  if (estimated === results.length) return tool.estimates + advice;
  const found = counted(results.length - estimated, "phrase");
  if (estimated) return `${found} and ${counted(estimated, "estimate")}`;
  return results.length < rows || tool.name !== "search" ? found : `The ${rows} most common phrases`;
}

/** @param {...(Node | string)} message */
function showError(...message) {
  show([]);
  setStatus(status, true, ...message);
}

/** The last results stay, dimmed, so that the page does not jump at each key. */
function showPending() {
  tool.route.cancel();
  clearTimeout(timer);
  table.setAttribute("aria-busy", "true");
  setStatus(status, false, "Searching…");
}

async function search() {
  const query = input.value;
  document.title = query.trim() ? `${query} – gramd` : "gramd";
  input.removeAttribute("aria-invalid");
  if (!query.trim()) {
    show([]);
    setStatus(status, false, tool.prompt);
    return;
  }
  try {
    const answer = await tool.route.ask({ q: query, top: String(rows) });
    if (!answer) return;
    if (answer.error) {
      const { message, start, end } = answer.error;
      const place = withRanges(query, [[start, end]], (part) => element("mark", "", part || " "));
      input.setAttribute("aria-invalid", "true");
      showError(element("code", "", place), message.replace(/`([^`]+)`/g, "“$1”"));
      return;
    }
    show(withShares(answer.results));
    setStatus(status, false, describe(answer));
  } catch (error) {
    showError(messageOf(error));
  }
}

function searchAfresh() {
  showPending();
  rows = FIRST_ROWS;
  void search();
}

/** @param {string | null} name */
function useTool(name) {
  tool.route.cancel();
  tool = toolCalled(name);
  chooser.value = tool.name;
  input.placeholder = tool.example;
}

function searchTyped() {
  searchAfresh();
  const fields = new URLSearchParams(tool.name === "search" ? {} : { tool: tool.name });
  if (input.value) fields.set("q", input.value);
  history.replaceState(null, "", location.pathname + (fields.size ? `?${fields.toString()}` : ""));
}

function searchAddress() {
  const fields = new URLSearchParams(location.search);
  useTool(fields.get("tool"));
  input.value = fields.get("q") ?? "";
  searchAfresh();
}

input.addEventListener("input", () => {
  showPending();
  timer = setTimeout(searchTyped, tool.pause);
});

chooser.addEventListener("change", () => {
  useTool(chooser.value);
  searchTyped();
});

byId("search", HTMLElement).addEventListener("submit", (event) => {
  event.preventDefault();
  searchTyped();
});

more.addEventListener("click", () => {
  rows = Math.min(rows * 5, MOST_ROWS);
  void search();
});

// The examples and the logo change only the query. Loading the page again would lose the undo history.
addEventListener("click", (event) => {
  const link = event.target instanceof Element && event.target.closest("a");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  history.pushState(null, "", link.href);
  searchAddress();
  input.focus();
});

addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.ctrlKey || event.metaKey) return;
  if (event.target instanceof Element && event.target.matches("textarea, input[type=search]")) return;
  event.preventDefault();
  input.focus();
  input.select();
});

addEventListener("popstate", searchAddress);
searchAddress();
