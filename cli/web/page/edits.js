// Edits of a text, and how spans stay on their words while the text around them changes.
// Lists of edits and of spans are in order of position, and do not overlap.

/** @import { Span } from "./answers" */
/** @typedef {Span & { text: string }} Edit */

/**
 * The number of items that two strings or lists share at their start, and at their end.
 * @param {string | string[]} before
 * @param {string | string[]} after
 * @param {number} longestTail
 * @returns {[number, number]}
 */
export function sharedEnds(before, after, longestTail = Infinity) {
  const shorter = Math.min(before.length, after.length);
  let tail = 0;
  while (tail < Math.min(shorter, longestTail) && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  let head = 0;
  while (head < shorter - tail && before[head] === after[head]) head++;
  return [head, tail];
}

/**
 * The one edit that turns `before` into `after`. Where letters repeat, only the cursor that the edit
 * left behind tells which of them it added or removed.
 * @param {string} before
 * @param {string} after
 * @param {number} cursor
 * @returns {Edit}
 */
export function editBetween(before, after, cursor = 0) {
  const [head, tail] = sharedEnds(before, after, after.length - cursor);
  return { start: head, end: before.length - tail, text: after.slice(head, after.length - tail) };
}

/** @param {Edit} edit */
const growth = ({ start, end, text }) => text.length - (end - start);

/**
 * @param {string} text
 * @param {Edit[]} edits
 */
export function applied(text, edits) {
  const parts = edits.map((edit, index) => text.slice(index && edits[index - 1].end, edit.start) + edit.text);
  return parts.join("") + text.slice(edits.at(-1)?.end);
}

/**
 * The edits that bring `text` back once `edits` were applied to it.
 * @param {string} text
 * @param {Edit[]} edits
 * @returns {Edit[]}
 */
export function inverse(text, edits) {
  let shift = 0;
  return edits.map((edit) => {
    const start = edit.start + shift;
    shift += growth(edit);
    return { start, end: start + edit.text.length, text: text.slice(edit.start, edit.end) };
  });
}

/**
 * Where the cursor belongs after the edits. From inside one, it goes to the end of the new text.
 * @param {number} cursor
 * @param {Edit[]} edits
 */
export function cursorAfter(cursor, edits) {
  const before = edits.filter(({ start }) => start < cursor);
  return before.reduce((at, edit) => at + growth(edit), Math.max(cursor, before.at(-1)?.end ?? 0));
}

/**
 * Moves `spans`, in place, past the edits. Gives those that lie at least `margin` from every edit.
 * @template {Span} T
 * @param {T[]} spans
 * @param {Edit[]} edits
 * @param {number} margin
 * @returns {T[]}
 */
export function follow(spans, edits, margin) {
  let next = 0;
  let shift = 0;
  return spans.filter((span) => {
    while (next < edits.length && edits[next].end + margin <= span.start) shift += growth(edits[next++]);
    if (next < edits.length && edits[next].start < span.end + margin) return false;
    span.start += shift;
    span.end += shift;
    return true;
  });
}
