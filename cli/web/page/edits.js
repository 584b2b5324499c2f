// Keeps spans on their words while the text around them changes.

/** @import { Span } from "./answers" */
/** @typedef {Span & { text: string }} Edit */

/**
 * The number of items that two strings or lists share at their start, and at their end.
 * @param {string | string[]} before
 * @param {string | string[]} after
 * @returns {[number, number]}
 */
export function sharedEnds(before, after) {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return [head, tail];
}

/**
 * The one edit that turns `before` into `after`.
 * @param {string} before
 * @param {string} after
 * @returns {Edit}
 */
export function editBetween(before, after) {
  const [head, tail] = sharedEnds(before, after);
  return { start: head, end: before.length - tail, text: after.slice(head, after.length - tail) };
}

/**
 * Moves `spans`, in place, past an edit. Gives those that the edit did not touch.
 * @template {Span} T
 * @param {T[]} spans
 * @param {Edit} edit
 * @returns {T[]}
 */
export function follow(spans, { start, end, text }) {
  const kept = spans.filter((span) => span.end <= start || end <= span.start);
  const growth = text.length - (end - start);
  for (const span of kept.filter((span) => span.end > start)) {
    span.start += growth;
    span.end += growth;
  }
  return kept;
}
