// Phrase search as one types. The address always holds the query, so it can be linked to.

import { Route } from "./api.js";
import { byId, counted, element, number, setStatus, withRanges } from "./dom.js";

const FIRST_ROWS = 8;
const MOST_ROWS = 1000;
const PAUSE_MS = 60;

const route = new Route("api/search");
const input = byId("query");
const table = byId("phrases");
const status = byId("search-status");
const more = byId("more");
let rows = FIRST_ROWS;
let timer;

function percent(share) {
  if (share < 0.001) return "<0.1%";
  return `${(share * 100).toFixed(share < 0.0995 ? 1 : 0)}%`;
}

function row({ text, highlights = [], count, share, estimated }) {
  const node = element(
    "tr",
    estimated ? "estimated" : "",
    element("td", "phrase", withRanges(text, highlights, (part) => element("b", "", part))),
    element("td", "count", estimated ? "estimated" : number(count)),
    element("td", "share", estimated ? "" : percent(share)),
  );
  if (!estimated) node.style.setProperty("--share", `${share * 100}%`);
  return node;
}

function show(results) {
  table.tBodies[0].replaceChildren(...results.map(row));
  table.hidden = results.length === 0;
  table.classList.remove("stale");
  more.hidden = results.length < rows || rows >= MOST_ROWS;
}

function describe(results) {
  if (results.length === 0) return "No phrase matches. Try fewer words, or a ? in place of one.";
  const estimated = results.filter((result) => result.estimated).length;
  if (estimated === results.length) return "Never counted. These are the language model’s estimates.";
  const found = counted(results.length - estimated, "phrase");
  if (estimated) return `${found} and ${counted(estimated, "estimate")}`;
  return results.length < rows ? found : `The ${rows} most common phrases`;
}

/** A query is often unfinished while it is typed, so the last results stay, dimmed. */
function showError(...message) {
  setStatus(status, true, ...message);
  table.classList.add("stale");
  more.hidden = true;
}

async function search() {
  const query = input.value;
  document.title = query.trim() ? `${query} – gramd` : "gramd";
  input.removeAttribute("aria-invalid");
  if (!query.trim()) {
    route.cancel();
    show([]);
    return setStatus(status, false, "Put a ? where you are unsure of a word.");
  }
  try {
    const answer = await route.ask({ q: query, top: rows });
    if (!answer) return;
    if (answer.error) {
      const { message, start, end } = answer.error;
      const place = withRanges(query, [[start, end]], (part) => element("mark", "", part || " "));
      input.setAttribute("aria-invalid", "true");
      return showError(element("code", "", place), message.replace(/`([^`]+)`/g, "“$1”"));
    }
    show(answer.results);
    setStatus(status, false, describe(answer.results));
  } catch (error) {
    showError(error.message);
  }
}

function searchAfresh() {
  clearTimeout(timer);
  rows = FIRST_ROWS;
  search();
}

function searchTyped() {
  searchAfresh();
  const query = input.value ? `?${new URLSearchParams({ q: input.value })}` : "";
  history.replaceState(null, "", location.pathname + query);
}

function searchAddress() {
  input.value = new URLSearchParams(location.search).get("q") ?? "";
  searchAfresh();
}

input.addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(searchTyped, PAUSE_MS);
});

byId("search").addEventListener("submit", (event) => {
  event.preventDefault();
  searchTyped();
});

more.addEventListener("click", () => {
  rows = Math.min(rows * 5, MOST_ROWS);
  search();
});

byId("examples").addEventListener("click", (event) => {
  const link = event.target.closest("a");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  history.pushState(null, "", link.href);
  searchAddress();
  input.focus();
});

addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.ctrlKey || event.metaKey) return;
  if (event.target.matches("textarea, input[type=search]")) return;
  event.preventDefault();
  input.focus();
  input.select();
});

addEventListener("popstate", searchAddress);
searchAddress();
