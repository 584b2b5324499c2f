// The text box: checks as one types, underlines the findings, and applies their fixes.

import { Route } from "./api.js";
import { byId, counted, element, number, setStatus, withRanges } from "./dom.js";
import { editBetween, follow } from "./edits.js";
import { card, tone } from "./finding.js";
import { drawMirror, markAt } from "./mirror.js";

const PAUSE_MS = 150;
const MOST_CARDS = 200;
const SAMPLE =
  "The new parser is much faster then the old one, and it can be used with any editor. " +
  "You will recieve a warning if the the file has changed since it was opened.";

const route = new Route("api/check");
const box = byId("text");
const popup = byId("popup");
const list = byId("findings");
const status = byId("check-status");
const fixAll = byId("fix-all");
const undo = byId("undo");
const languageNames = new Intl.DisplayNames("en", { type: "language" });

/** The text that the spans in `findings` and `dismissed` refer to. */
let text = "";
let findings = [];
let dismissed = [];
/** The rest of the server's last answer. */
let report = null;
/** The item of `list` for each finding that has one. */
let cards = new Map();
/** What the last "Fix all" replaced, and the text that it made. */
let lastFixAll = null;
let timer;

const fixable = () => findings.filter((finding) => finding.confident && finding.replacements.length);

function drawCards() {
  const focused = [...list.children].findIndex((item) => item.contains(document.activeElement));
  const item = (finding) => element("li", `finding ${tone(finding)}`, ...card(finding, actions));
  const wanted = findings.slice(0, MOST_CARDS).map((finding) => [finding, cards.get(finding) ?? item(finding)]);
  cards = new Map(wanted);
  if (wanted.length === list.children.length && wanted.every(([, node]) => node.isConnected)) return;
  list.replaceChildren(...cards.values());
  if (focused >= 0) focusCard(focused);
}

function draw() {
  drawMirror(text, findings);
  drawCards();
  const sure = fixable().length;
  fixAll.hidden = sure < 2;
  fixAll.textContent = sure === findings.length ? `Fix all ${number(sure)}` : `Fix the ${number(sure)} surest`;
  undo.hidden = text !== lastFixAll?.made;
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
    if (!popup.hidden) openPopupAtCursor();
  } catch (error) {
    setStatus(status, true, `Not checked. ${error.message}`);
  }
}

function edited() {
  route.cancel();
  const edit = editBetween(text, box.value);
  findings = follow(findings, edit);
  dismissed = follow(dismissed, edit);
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

/** Replaces the whole text. Through execCommand, a long one would take many seconds. */
function reset(newText, newDismissed) {
  box.value = text = newText;
  findings = [];
  dismissed = newDismissed;
  edited();
}

function fixAllSure() {
  const edits = fixable().map(({ start, end, replacements }) => ({ start, end, text: replacements[0] }));
  const spans = edits.map(({ start, end }) => [start, end]);
  const made = withRanges(text, spans, (_, index) => edits[index].text).textContent;
  lastFixAll = { text, dismissed, made };
  reset(made, edits.reduceRight(follow, structuredClone(dismissed)));
  undo.focus({ preventScroll: true });
}

function undoFixAll() {
  reset(lastFixAll.text, lastFixAll.dismissed);
  box.focus({ preventScroll: true });
}

const actions = {
  select(finding) {
    box.focus({ preventScroll: true });
    box.setSelectionRange(finding.start, finding.end);
    markAt(findings.indexOf(finding)).scrollIntoView({ block: "nearest" });
  },
  fix(finding, replacement) {
    const index = findings.indexOf(finding);
    const fromList = list.contains(document.activeElement);
    // A fix may only add to its span, which would otherwise stay underlined until the next answer.
    findings = findings.filter((other) => other !== finding);
    replace(finding.start, finding.end, replacement);
    if (fromList) focusCard(index);
  },
  dismiss(finding) {
    dismissed.push(finding);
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
  const hadFocus = popup.contains(document.activeElement);
  if (!finding) return closePopup();
  popup.hidden = false;
  popup.className = `finding ${tone(finding)}`;
  popup.replaceChildren(...card(finding, actions));
  if (hadFocus) popup.querySelector(".best, .dismiss").focus();
  const frame = box.getBoundingClientRect();
  const place = markAt(findings.indexOf(finding)).getBoundingClientRect();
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

addEventListener("keydown", (event) => {
  const isUndo = event.key === "z" && (event.ctrlKey || event.metaKey) && !event.shiftKey;
  if (!isUndo || undo.hidden || event.target.matches("input")) return;
  event.preventDefault();
  undoFixAll();
});

fixAll.addEventListener("click", fixAllSure);
undo.addEventListener("click", undoFixAll);
byId("sample").addEventListener("click", () => replace(0, text.length, SAMPLE));
byId("markdown").addEventListener("change", check);
byId("picky").addEventListener("change", check);

// The browser may have restored the box's text.
addEventListener("pageshow", edited);
