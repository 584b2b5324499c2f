// The text box: checks as the user types, underlines the findings, and applies their fixes.

import { messageOf, Route } from "./api.js";
import { byId, counted, element, number, setStatus, withRanges } from "./dom.js";
import { editBetween, follow } from "./edits.js";
import { card, tone } from "./finding.js";
import { drawMirror, markAt } from "./mirror.js";

/** @import { Finding, Report, Span } from "./answers" */
/** @import { Actions } from "./finding.js" */

const PAUSE_MS = 150;
const MOST_CARDS = 200;
const SAMPLE =
  "The new parser is much faster then the old one, and it can be used with any editor. " +
  "You will recieve a warning if the the file has changed since it was opened.";

/** @type {Route<Report>} */
const route = new Route("api/check");
const box = byId("text", HTMLTextAreaElement);
const editor = byId("editor", HTMLElement);
const markdown = byId("markdown", HTMLInputElement);
const picky = byId("picky", HTMLInputElement);
const sample = byId("sample", HTMLElement);
const popup = byId("popup", HTMLElement);
const list = byId("findings", HTMLElement);
const status = byId("check-status", HTMLElement);
const fixAll = byId("fix-all", HTMLElement);
const undo = byId("undo", HTMLElement);
const languageNames = new Intl.DisplayNames("en", { type: "language" });

/** The text that the spans in `findings` and `dismissed` refer to. */
let text = "";
/** @type {Finding[]} */
let findings = [];
/** @type {Span[]} */
let dismissed = [];
/**
 * The rest of the server's last answer.
 * @type {Report | null}
 */
let report = null;
/**
 * The item of `list` for each finding that has one.
 * @type {Map<Finding, HTMLElement>}
 */
let cards = new Map();
/**
 * What the last "Fix all" replaced, and the text that it made.
 * @type {{ text: string, dismissed: Span[], made: string } | null}
 */
let lastFixAll = null;
/** @type {number | undefined} */
let timer;

const fixable = () => findings.filter((finding) => finding.confident && finding.replacements.length);

function drawCards() {
  const focused = [...list.children].findIndex((item) => item.contains(document.activeElement));
  /** @param {Finding} finding */
  const item = (finding) => element("li", `finding ${tone(finding)}`, ...card(finding, actions));
  /** @type {[Finding, HTMLElement][]} */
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
  sample.hidden = text !== "";
}

/** @param {number} index */
function focusCard(index) {
  focusChoice(list.children.item(Math.min(index, list.children.length - 1)));
}

/**
 * Puts the focus on a card's first choice, or in the text box if there is no card.
 * @param {Element | null} item
 */
function focusChoice(item) {
  const choice = item?.querySelector(".best, .dismiss");
  (choice instanceof HTMLElement ? choice : box).focus();
}

function summarize() {
  if (!report) return;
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
  if (!text.trim()) {
    setStatus(status, false);
    return;
  }
  /** @type {Record<string, string>} */
  const fields = { text, format: markdown.checked ? "markdown" : "text" };
  if (picky.checked) fields.level = "picky";
  try {
    const answer = await route.ask(fields);
    if (!answer) return;
    /** @param {Finding} finding */
    const isDismissed = (finding) => dismissed.some(({ start, end }) => start === finding.start && end === finding.end);
    report = answer;
    findings = answer.findings.filter((finding) => !isDismissed(finding));
    draw();
    summarize();
    if (!popup.hidden) openPopupAtCursor();
  } catch (error) {
    setStatus(status, true, `Not checked. ${messageOf(error)}`);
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
  timer = setTimeout(() => void check(), PAUSE_MS);
}

/**
 * @param {number} start
 * @param {number} end
 * @param {string} replacement
 */
function replace(start, end, replacement) {
  const { scrollX, scrollY } = window;
  box.focus({ preventScroll: true });
  box.setSelectionRange(start, end);
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- Only execCommand keeps the undo history.
  if (!document.execCommand(replacement ? "insertText" : "delete", false, replacement)) {
    box.setRangeText(replacement, start, end, "end");
    edited();
  }
  scrollTo(scrollX, scrollY);
}

/**
 * Replaces the whole text. Through execCommand, a long one would take many seconds.
 * @param {string} newText
 * @param {Span[]} newDismissed
 */
function reset(newText, newDismissed) {
  box.value = text = newText;
  findings = [];
  dismissed = newDismissed;
  edited();
}

function fixAllSure() {
  const edits = fixable().map(({ start, end, replacements }) => ({ start, end, text: replacements[0] }));
  /** @type {[number, number][]} */
  const spans = edits.map(({ start, end }) => [start, end]);
  const made = withRanges(text, spans, (_, index) => edits[index].text).textContent;
  lastFixAll = { text, dismissed, made };
  reset(made, edits.reduceRight((spans, edit) => follow(spans, edit), structuredClone(dismissed)));
  undo.focus({ preventScroll: true });
}

function undoFixAll() {
  if (!lastFixAll) return;
  reset(lastFixAll.text, lastFixAll.dismissed);
  box.focus({ preventScroll: true });
}

/** @type {Actions} */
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
  if (!finding) {
    closePopup();
    return;
  }
  popup.hidden = false;
  popup.className = `finding ${tone(finding)}`;
  popup.replaceChildren(...card(finding, actions));
  if (hadFocus) focusChoice(popup);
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

editor.addEventListener("keydown", (event) => {
  if (event.key === "Escape") closePopup();
});

for (const type of ["pointerdown", "focusin"]) {
  addEventListener(type, (event) => {
    if (!editor.contains(event.target instanceof Node ? event.target : null)) popup.hidden = true;
  });
}

addEventListener("keydown", (event) => {
  const isUndo = event.key === "z" && (event.ctrlKey || event.metaKey) && !event.shiftKey;
  if (!isUndo || undo.hidden || event.target instanceof HTMLInputElement) return;
  event.preventDefault();
  undoFixAll();
});

fixAll.addEventListener("click", fixAllSure);
undo.addEventListener("click", undoFixAll);
sample.addEventListener("click", () => replace(0, text.length, SAMPLE));
for (const option of [markdown, picky]) option.addEventListener("change", () => void check());

// The browser may have restored the box's text.
addEventListener("pageshow", edited);
