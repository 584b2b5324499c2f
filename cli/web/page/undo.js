// The steps that undo and redo go through.

import { editBetween, inverse } from "./edits.js";

/** @import { Span } from "./answers" */
/** @import { Edit } from "./edits.js" */
/** @typedef {"undo" | "redo"} Direction */

/**
 * Edits, with the selection before and after them.
 * @typedef {{ edits: Edit[], before: Span, after: Span }} Step
 */

const MOST_STEPS = 1000;

/**
 * The step that takes back one that starts from `text`.
 * @param {string} text
 * @param {Step} step
 * @returns {Step}
 */
const reversed = (text, { edits, before, after }) => ({ edits: inverse(text, edits), before: after, after: before });

export class UndoHistory {
  /** @type {Record<Direction, Step[]>} */
  #steps = { undo: [], redo: [] };
  /** The text from which the last added step started. */
  #base = "";

  /** @param {Direction} direction */
  has(direction) {
    return this.#steps[direction].length > 0;
  }

  /**
   * @param {string} text What the step starts from.
   * @param {Step} step
   */
  add(text, step) {
    this.#base = text;
    this.#steps = { undo: [...this.#steps.undo, reversed(text, step)].slice(-MOST_STEPS), redo: [] };
  }

  /**
   * Makes a further change part of the step that was just added.
   * @param {string} text What that change led to.
   * @param {Span} selection
   */
  extend(text, selection) {
    const last = this.#steps.undo[this.#steps.undo.length - 1];
    last.edits = [editBetween(text, this.#base)];
    last.before = selection;
  }

  /**
   * The step to apply to `text`, if there is one in that direction.
   * @param {Direction} direction
   * @param {string} text
   */
  take(direction, text) {
    const step = this.#steps[direction].pop();
    if (step) this.#steps[direction === "undo" ? "redo" : "undo"].push(reversed(text, step));
    return step;
  }
}
