// Checks the text as the writer types, shows the findings, and applies their fixes.

import { messageOf, Route } from "./api.js";
import { drawCards, focusCard, focusedCard, MOST_CARDS } from "./cards.js";
import { byId, counted, number, setEnabled, setStatus } from "./dom.js";
import { readDraft, saveDraft } from "./draft.js";
import { follow } from "./edits.js";
import { guessFormat } from "./format.js";
import { drawMirror, reveal } from "./mirror.js";
import { closePopup, isPopupOpen, openPopup } from "./popup.js";
import { focusUnlessTouched, onPress } from "./presses.js";
import { box, change, load, onChange, selection, text } from "./textbox.js";

/** @import { Finding, Report, Span } from "./answers" */
/** @import { Actions } from "./finding.js" */

const PAUSE_MS = 150;
const SAMPLE =
  "The new parser is much faster then the old one, and it can be used with any editor. " +
  "You will recieve a warning if the the file has changed since it was opened.";

/** @type {Route<Report>} */
const route = new Route("api/check");
const format = byId("format", HTMLSelectElement);
const picky = byId("picky", HTMLInputElement);
const status = byId("check-status", HTMLElement);
const sample = byId("sample", HTMLElement);
const retry = byId("retry", HTMLElement);
const unignore = byId("unignore", HTMLElement);
const fixAll = byId("fix-all", HTMLElement);
const findingViews = ["mirror", "popup", "findings"].map((id) => byId(id, HTMLElement));
const languageNames = new Intl.DisplayNames("en", { type: "language" });

/**
 * The findings of the last answer, moved along with the text.
 * @type {Finding[]}
 */
let findings = [];
/** @type {Span[]} */
let ignored = [];
/**
 * What came of checking the text as it is now, or null while that is not known.
 * @type {{ report: Report, format: string } | { failure: string } | null}
 */
let outcome = null;
/** Whether the findings may be wrong by now. An edit anywhere can do that, as by opening a code block. */
let isStale = false;
/** @type {number | undefined} */
let timer;

/** @param {Span} span */
const spanKey = ({ start, end }) => `${start}-${end}`;

function shownFindings() {
  const keys = new Set(ignored.map(spanKey));
  return findings.filter((finding) => !keys.has(spanKey(finding)));
}

/** @param {Finding} finding */
const isFixable = (finding) => finding.fixable;

/**
 * @param {Report} report
 * @param {string} formatName
 * @param {number} count
 */
function describe({ words, skipped, complete, problems }, formatName, count) {
  const label = [...format.options].find(({ value }) => value === formatName)?.text;
  const reading = label && formatName !== "text" ? `, read as ${label}` : "";
  const found = count ? counted(count, "finding") : "Nothing found";
  const parts = complete ? [] : [`The check is incomplete (${problems.join("; ")}).`];
  if (count || (complete && words)) parts.push(`${found} in ${counted(words, "word")}${reading}.`);
  else if (complete) parts.push(`No prose to check${reading}.`);
  if (count > MOST_CARDS) parts.push(`The first ${MOST_CARDS} are listed.`);
  if (skipped.length) parts.push(`Not checked: passages in ${skipped.map((code) => languageNames.of(code)).join(", ")}.`);
  return parts.join(" ");
}

/** @param {Finding[]} shown */
function drawSummary(shown) {
  if (!outcome) setStatus(status, false, text.trim() && "Checking…");
  else if ("failure" in outcome) setStatus(status, true, `Not checked. ${outcome.failure}`);
  else setStatus(status, !outcome.report.complete, describe(outcome.report, outcome.format, shown.length));
  const fixable = shown.filter(isFixable).length;
  retry.hidden = !outcome || !("failure" in outcome);
  fixAll.hidden = fixable < 2 || !retry.hidden;
  fixAll.textContent = `Fix ${fixable === shown.length ? "all" : `${number(fixable)} of`} ${number(shown.length)}`;
  setEnabled(fixAll, outcome !== null);
  unignore.hidden = shown.length === findings.length;
  unignore.textContent = `Show ${number(findings.length - shown.length)} ignored`;
  sample.hidden = text !== "";
}

function draw() {
  const shown = shownFindings();
  drawMirror(text, shown);
  drawCards(shown, actions);
  drawSummary(shown);
  for (const view of findingViews) setEnabled(view, !isStale);
  if (isPopupOpen()) openPopup(shown, actions);
}

const save = () => saveDraft({ text, selection: selection(), ignored, format: format.value, picky: picky.checked });

async function check() {
  save();
  if (!text.trim()) return;
  /** @type {Record<string, string>} */
  const fields = { text, format: format.value || guessFormat(text) };
  if (picky.checked) fields.level = "picky";
  try {
    const report = await route.ask(fields);
    if (!report) return;
    // A finding that is found again stays the same object, and so keeps its card.
    const known = new Map(findings.map((finding) => [JSON.stringify(finding), finding]));
    findings = report.findings.map((finding) => known.get(JSON.stringify(finding)) ?? finding);
    outcome = { report, format: fields.format };
  } catch (error) {
    outcome = { failure: messageOf(error) };
  }
  isStale = "failure" in outcome;
  draw();
}

function checkSoon() {
  route.cancel();
  outcome = null;
  isStale = true;
  closePopup();
  draw();
  clearTimeout(timer);
  timer = setTimeout(() => void check(), PAUSE_MS);
}

/**
 * Does what a card's button asks. The keyboard then goes on down the list, and all else to the text.
 * @param {boolean} byKeyboard
 * @param {() => void} action
 */
function fromCard(byKeyboard, action) {
  const index = focusedCard();
  closePopup();
  focusUnlessTouched(box);
  action();
  draw();
  if (byKeyboard && index >= 0) focusCard(index);
}

/** @type {Actions} */
const actions = {
  select({ start, end }) {
    box.focus({ preventScroll: true });
    box.setSelectionRange(start, end);
    reveal(start);
  },
  fix({ start, end }, replacement, byKeyboard) {
    fromCard(byKeyboard, () => {
      change([{ start, end, text: replacement }]);
      // The other findings of the same answer do not depend on this one.
      isStale = false;
    });
  },
  ignore({ start, end }, byKeyboard) {
    fromCard(byKeyboard, () => {
      ignored = [...ignored, { start, end }].sort((a, b) => a.start - b.start);
    });
  },
};

function restore() {
  const draft = readDraft();
  // Without a draft, the box may hold what was typed before this script ran.
  load(draft?.text ?? (box.value || text), draft?.selection ?? selection());
  if (!draft) return;
  ignored = draft.ignored;
  format.value = draft.format;
  picky.checked = draft.picky;
}

onChange((edits) => {
  // Typing at the edge of a word makes it another word.
  findings = follow(findings, edits, 1);
  ignored = follow(ignored, edits, 0);
  checkSoon();
});

box.addEventListener("click", () => openPopup(shownFindings(), actions));
box.addEventListener("keyup", (event) => {
  if (event.key.startsWith("Arrow") && !event.shiftKey) openPopup(shownFindings(), actions);
});

/**
 * @param {HTMLElement} button
 * @param {() => void} action
 */
function onSummaryPress(button, action) {
  onPress(button, () => {
    focusUnlessTouched(box);
    action();
  });
}

onSummaryPress(fixAll, () => {
  const fixable = shownFindings().filter(isFixable);
  change(fixable.map(({ start, end, replacements }) => ({ start, end, text: replacements[0] })));
});
onSummaryPress(sample, () => {
  change([{ start: 0, end: 0, text: SAMPLE }]);
  box.setSelectionRange(text.length, text.length);
});
onSummaryPress(unignore, () => {
  ignored = [];
  draw();
});
onSummaryPress(retry, checkSoon);
for (const option of [format, picky]) option.addEventListener("change", checkSoon);

addEventListener("beforeunload", (event) => {
  if (!save() && text.trim()) event.preventDefault();
});
// A phone may drop a hidden page without unloading it.
document.addEventListener("visibilitychange", () => {
  if (document.hidden) save();
});
// Back may bring this page out of the browser's cache after a later one in the tab changed the draft.
addEventListener("pageshow", (event) => {
  if (event.persisted) restore();
});
restore();
