// The text box: checks as one types, underlines the findings, and applies their fixes.

import { Route } from "./api.js";
import { byId, counted, element, number, setStatus, withRanges } from "./dom.js";
import { card, tone } from "./finding.js";

const PAUSE_MS = 150;
const MOST_CARDS = 200;
const SAMPLE =
  "The new parser is much faster then the old one, and it can be used with any editor. " +
  "You will recieve a warning if the the file has changed since it was opened.";

const route = new Route("api/check");
const box = byId("text");
const mirror = byId("mirror");
const popup = byId("popup");
const list = byId("findings");
const status = byId("check-status");
const fixAll = byId("fix-all");
const languageNames = new Intl.DisplayNames("en", { type: "language" });

/** The text that the spans in `findings` and `dismissed` refer to. */
let text = "";
let findings = [];
let dismissed = [];
/** The rest of the server's last answer. */
let report = null;
let timer;

const fixable = () => findings.filter((finding) => finding.confident && finding.replacements.length);

function draw() {
  const spans = findings.map(({ start, end }) => [start, end]);
  const mark = (part, index) => element("mark", tone(findings[index]), part);
  // The extra line break gives a last, empty line its height.
  mirror.replaceChildren(withRanges(text, spans, mark), "\n");

  const focused = [...list.children].findIndex((item) => item.contains(document.activeElement));
  const item = (finding) => element("li", `finding ${tone(finding)}`, ...card(finding, actions));
  list.replaceChildren(...findings.slice(0, MOST_CARDS).map(item));
  if (focused >= 0) focusCard(focused);

  const sure = fixable().length;
  fixAll.hidden = sure < 2;
  fixAll.textContent = sure === findings.length ? `Fix all ${number(sure)}` : `Fix the ${number(sure)} surest`;
  byId("sample").hidden = text !== "";
}

function focusCard(index) {
  const item = list.children[Math.min(index, list.children.length - 1)];
  (item?.querySelector(".best, .dismiss") ?? box).focus();
}

function summarize() {
  const found = findings.length ? counted(findings.length, "finding") : "Nothing found";
  const parts = [`${found} in ${counted(report.words, "word")}.`];
  if (findings.length > MOST_CARDS) parts.push(`The first ${MOST_CARDS} are listed.`);
  if (report.skipped.length) {
    parts.push(`Not checked: passages in ${report.skipped.map((code) => languageNames.of(code)).join(", ")}.`);
  }
  if (!report.complete) parts.unshift(`The check is incomplete (${report.problems.join("; ")}).`);
  setStatus(status, !report.complete, parts.join(" "));
}

async function check() {
  if (!text.trim()) return setStatus(status, false);
  const fields = { text, format: byId("markdown").checked ? "markdown" : "text" };
  if (byId("picky").checked) fields.level = "picky";
  try {
    const answer = await route.ask(fields);
    if (!answer) return;
    const isDismissed = (finding) => dismissed.some(({ start, end }) => start === finding.start && end === finding.end);
    report = answer;
    findings = answer.findings.filter((finding) => !isDismissed(finding));
    draw();
    summarize();
  } catch (error) {
    setStatus(status, true, `Not checked. ${error.message}`);
  }
}

/** Moves `spans` from one text to its edited form, and drops those that the edit touched. */
function moved(spans, before, after) {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  const growth = after.length - before.length;
  return spans.flatMap((span) => {
    if (span.end <= head) return [span];
    if (span.start < before.length - tail) return [];
    return [{ ...span, start: span.start + growth, end: span.end + growth }];
  });
}

function edited() {
  route.cancel();
  findings = moved(findings, text, box.value);
  dismissed = moved(dismissed, text, box.value);
  text = box.value;
  popup.hidden = true;
  draw();
  clearTimeout(timer);
  timer = setTimeout(check, PAUSE_MS);
}

function replace(start, end, replacement) {
  const { scrollX, scrollY } = window;
  box.focus({ preventScroll: true });
  box.setSelectionRange(start, end);
  // Only execCommand keeps the browser's undo history.
  if (!document.execCommand(replacement ? "insertText" : "delete", false, replacement)) {
    box.setRangeText(replacement, start, end, "end");
    edited();
  }
  scrollTo(scrollX, scrollY);
}

const markOf = (finding) => mirror.children[findings.indexOf(finding)];

/** The finding that a card shows, which may have moved or gone since the card was drawn. */
const current = (shown) => findings.find(({ start, end }) => start === shown.start && end === shown.end);

const actions = {
  select(shown) {
    box.focus({ preventScroll: true });
    box.setSelectionRange(shown.start, shown.end);
    markOf(current(shown))?.scrollIntoView({ block: "nearest" });
  },
  fix(shown, replacement) {
    const index = findings.indexOf(current(shown));
    const fromList = list.contains(document.activeElement);
    // A fix may only add to its span, which would otherwise stay underlined until the next answer.
    findings = findings.filter((_, other) => other !== index);
    replace(shown.start, shown.end, replacement);
    if (fromList) focusCard(index);
  },
  dismiss(shown) {
    const finding = current(shown);
    dismissed.push(shown);
    findings = findings.filter((other) => other !== finding);
    closePopup();
    draw();
    summarize();
  },
};

function closePopup() {
  if (popup.contains(document.activeElement)) box.focus({ preventScroll: true });
  popup.hidden = true;
}

function openPopupAtCursor() {
  const at = box.selectionStart;
  const finding = findings.find(({ start, end }) => start <= at && box.selectionEnd <= end);
  popup.hidden = !finding;
  if (!finding) return;
  popup.className = `finding ${tone(finding)}`;
  popup.replaceChildren(...card(finding, actions));
  const frame = mirror.getBoundingClientRect();
  const place = markOf(finding).getBoundingClientRect();
  popup.style.top = `${place.bottom - frame.top + 6}px`;
  popup.style.left = `${Math.max(0, Math.min(place.left - frame.left, frame.width - popup.offsetWidth))}px`;
}

box.addEventListener("input", edited);
box.addEventListener("click", openPopupAtCursor);
box.addEventListener("keyup", (event) => {
  if (event.key.startsWith("Arrow") && !event.shiftKey) openPopupAtCursor();
});

byId("editor").addEventListener("keydown", (event) => {
  if (event.key === "Escape") closePopup();
});

for (const type of ["pointerdown", "focusin"]) {
  addEventListener(type, (event) => {
    if (!byId("editor").contains(event.target)) popup.hidden = true;
  });
}

fixAll.addEventListener("click", () => {
  const chosen = fixable();
  const spans = chosen.map(({ start, end }) => [start, end]);
  const fixed = withRanges(text, spans, (_, index) => chosen[index].replacements[0]).textContent;
  // Findings that were ignored stay so, at their new places.
  const growthBefore = (at) =>
    chosen.reduce((sum, { start, end, replacements }) => sum + (end <= at ? replacements[0].length - (end - start) : 0), 0);
  const kept = dismissed.map(({ start, end }) => ({ start: start + growthBefore(start), end: end + growthBefore(start) }));
  findings = [];
  replace(0, text.length, fixed);
  dismissed = kept;
});

byId("sample").addEventListener("click", () => replace(0, text.length, SAMPLE));
byId("markdown").addEventListener("change", check);
byId("picky").addEventListener("change", check);

// The browser may have restored the box's text.
addEventListener("pageshow", edited);
