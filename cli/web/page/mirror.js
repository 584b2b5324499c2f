// The underlines. They are drawn on an invisible copy of the text, which lies under the text box.

import { byId, element, withRanges } from "./dom.js";
import { sharedEnds } from "./edits.js";
import { tone } from "./finding.js";

/** @import { Finding } from "./answers" */
/** @typedef {[start: number, end: number, tone: string]} Mark */

const mirror = byId("mirror", HTMLElement);
const toolbar = byId("toolbar", HTMLElement);
const summary = byId("summary", HTMLElement);
/**
 * What each of the mirror's children shows, as JSON.
 * @type {string[]}
 */
let drawn = [];

/**
 * A finding's span without the space that goes with a removed word.
 * @param {Finding} finding
 */
function underlined({ start, end, text }) {
  const word = text.trim();
  const from = start + text.indexOf(word);
  return word ? [from, from + word.length] : [start, end];
}

/**
 * Each line of `text` with its marks. Lines that a finding runs across count as one.
 * @param {string} text
 * @param {Finding[]} findings
 */
function lines(text, findings) {
  const ended = `${text}\n`;
  const all = [];
  for (let start = 0, next = 0; start < ended.length; ) {
    let end = ended.indexOf("\n", start) + 1;
    /** @type {Mark[]} */
    const marks = [];
    for (; next < findings.length && findings[next].start < end; next++) {
      const [from, to] = underlined(findings[next]);
      marks.push([from - start, to - start, tone(findings[next])]);
      end = Math.max(end, ended.indexOf("\n", to) + 1);
    }
    all.push(JSON.stringify([ended.slice(start, end), marks]));
    start = end;
  }
  return all;
}

/** @param {string} json */
function line(json) {
  /** @type {unknown} */
  const parsed = JSON.parse(json);
  const [text, marks] = /** @type {[string, Mark[]]} */ (parsed);
  return element("div", "", withRanges(text, marks, (part, index) => element("mark", marks[index][2], part)));
}

/**
 * Touches only the lines that changed, so that typing stays quick in a long text.
 * @param {string} text
 * @param {Finding[]} findings
 */
export function drawMirror(text, findings) {
  const wanted = lines(text, findings);
  const [head, tail] = sharedEnds(drawn, wanted);
  const added = document.createDocumentFragment();
  for (const json of wanted.slice(head, wanted.length - tail)) added.append(line(json));
  for (const node of [...mirror.children].slice(head, drawn.length - tail)) node.remove();
  mirror.insertBefore(added, mirror.children[head] ?? null);
  drawn = wanted;
}

/**
 * The underline of the finding with this index.
 * @param {number} index
 */
export const markAt = (index) => mirror.querySelectorAll("mark")[index];

/** The top and the bottom of the part of the window that a phone's keyboard or zoom leaves in view. */
export function visibleBand() {
  const top = visualViewport?.offsetTop ?? 0;
  return { top, bottom: top + (visualViewport?.height ?? innerHeight) };
}

/**
 * Scrolls to this place in the text, unless it is in view between the bars above and below the box.
 * @param {number} offset
 */
export function reveal(offset) {
  const parts = document.createTreeWalker(mirror, NodeFilter.SHOW_TEXT);
  let part = parts.nextNode();
  for (; part instanceof Text && offset >= part.length; part = parts.nextNode()) offset -= part.length;
  if (!part) return;
  const letter = new Range();
  letter.setStart(part, offset);
  letter.setEnd(part, offset + 1);
  const place = letter.getBoundingClientRect();
  const band = visibleBand();
  const top = Math.max(band.top, toolbar.getBoundingClientRect().bottom);
  const bottom = Math.min(band.bottom, summary.getBoundingClientRect().top);
  if (place.top < top || place.bottom > bottom) scrollBy(0, place.top - (band.top + band.bottom) / 2);
}
