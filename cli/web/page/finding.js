// How one finding is shown: what was written, its replacements, and the counts behind it.

import { element, number } from "./dom.js";
import { onPress } from "./presses.js";

/** @import { Evidence, Finding } from "./answers" */

/**
 * What the buttons of a card do.
 * @typedef {object} Actions
 * @property {(finding: Finding) => void} select
 * @property {(finding: Finding, replacement: string, byKeyboard: boolean) => void} fix
 * @property {(finding: Finding, byKeyboard: boolean) => void} ignore
 */

const MOST_REPLACEMENTS = 4;

/** @param {Finding} finding */
export const tone = (finding) => (finding.fixable ? "sure" : "unsure");

/**
 * Rounding down keeps "90%" for what is sure enough for "Fix all".
 * @param {Finding} finding
 */
const sureness = ({ confidence }) => `${Math.floor(Math.fround(confidence * 100))}% sure`;

/**
 * @param {string} className
 * @param {string} text
 * @param {string} label
 * @param {(byKeyboard: boolean) => void} action
 */
function button(className, text, label, action) {
  const node = element("button", className, text);
  node.type = "button";
  node.setAttribute("aria-label", label);
  onPress(node, action);
  return node;
}

/** @param {Evidence[]} counts */
function evidence(counts) {
  const most = Math.max(1, ...counts.map(({ count }) => count));
  const cells = counts.flatMap(({ phrase, count }) => {
    const bar = element("span", "bar");
    bar.style.setProperty("--share", `${(count / most) * 100}%`);
    return [element("span", "", phrase), bar, element("span", "count", number(count))];
  });
  return element("div", "evidence", ...cells);
}

/**
 * The message, less a last sentence that only says what the bars show.
 * @param {Finding} finding
 */
function withoutCounts({ message, evidence }) {
  const [, lead, last] = message.match(/^(.*[.?]) (.* times\b.*)$/s) ?? [];
  return last && evidence.every(({ phrase }) => last.includes(`“${phrase}”`)) ? lead : message;
}

/**
 * The contents of a finding's card.
 * @param {Finding} finding
 * @param {Actions} actions
 */
export function card(finding, actions) {
  const written = finding.text.trim() || "space";
  const fixes = finding.replacements.slice(0, MOST_REPLACEMENTS).map((replacement, rank) => {
    const shown = replacement.trim();
    const label = shown ? `Replace “${written}” with “${shown}”` : `Remove “${written}”`;
    /** @param {boolean} byKeyboard */
    const fix = (byKeyboard) => actions.fix(finding, replacement, byKeyboard);
    return button(rank === 0 ? "fix best" : "fix", shown || "Remove", label, fix);
  });
  const ignore = button("dismiss", "Ignore", `Ignore “${written}”`, (byKeyboard) => actions.ignore(finding, byKeyboard));
  const choices = element(
    "div",
    "choices",
    button("written", written, `Show “${written}” in the text`, () => actions.select(finding)),
    ...(fixes.length ? [element("span", "arrow", "→"), ...fixes] : []),
    element("span", "aside", element("span", "sureness", sureness(finding)), ignore),
  );
  const hasCounts = finding.evidence.some(({ count }) => count);
  return [
    choices,
    element("p", "message", hasCounts ? withoutCounts(finding) : finding.message),
    ...(finding.fix_note ? [element("p", "message note", finding.fix_note)] : []),
    ...(hasCounts ? [evidence(finding.evidence)] : []),
  ];
}

/**
 * Puts the focus on a card's first choice.
 * @param {Element} node
 */
export function focusChoice(node) {
  const choice = node.querySelector(".best, .dismiss");
  if (choice instanceof HTMLElement) choice.focus();
}
