// The text box. Typing and fixes change the text through here, so that they share one undo history.
// The browser's own history cannot hold "Fix all": a script adds to it only by typing, which takes
// many seconds in a long text.

import { byId, setEnabled } from "./dom.js";
import { applied, cursorAfter, editBetween } from "./edits.js";
import { reveal } from "./mirror.js";
import { focusUnlessTouched } from "./presses.js";
import { UndoHistory } from "./undo.js";

/** @import { Span } from "./answers" */
/** @import { Edit } from "./edits.js" */
/** @import { Direction } from "./undo.js" */

export const box = byId("text", HTMLTextAreaElement);
const buttons = { undo: byId("undo", HTMLElement), redo: byId("redo", HTMLElement) };

/** What the box holds, as of the last change that was announced. */
export let text = "";
let steps = new UndoHistory();
/** The selection before the input that is under way. */
let selectionBefore = selection();
/**
 * The last input, while the next one may join its step.
 * @type {{ kind: string, cursor: number } | null}
 */
let lastInput = null;
/** Whether the input that is under way comes from this script. */
let isOwnInput = false;
/** @type {((edits: Edit[]) => void) | undefined} */
let listener;

/** @param {(edits: Edit[]) => void} action */
export function onChange(action) {
  listener = action;
}

/** @returns {Span} */
export function selection() {
  return { start: box.selectionStart, end: box.selectionEnd };
}

/**
 * @param {string} newText
 * @param {Span} selected
 */
function show(newText, { start, end }) {
  if (box.value !== newText) box.value = newText;
  box.setSelectionRange(start, end);
}

/** @param {Edit[]} edits */
function announce(edits) {
  text = box.value;
  setEnabled(buttons.undo, steps.has("undo"));
  setEnabled(buttons.redo, steps.has("redo"));
  listener?.(edits);
}

/**
 * Starts from this text, with nothing to undo.
 * @param {string} newText
 * @param {Span} selected
 */
export function load(newText, selected) {
  if (newText !== text) {
    steps = new UndoHistory();
    lastInput = null;
  }
  show(newText, selected);
  announce([editBetween(text, newText)]);
}

/**
 * Types the first of the edits, since browsers offer Undo in their menus and gestures only after typing.
 * @param {Edit[]} edits
 */
function typeFirst([first, ...rest]) {
  const { scrollX, scrollY } = window;
  show(applied(text, rest), first);
  isOwnInput = true;
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- Nothing else adds to the browser's history.
  document.execCommand(first.text ? "insertText" : "delete", false, first.text);
  isOwnInput = false;
  scrollTo(scrollX, scrollY);
}

/**
 * Applies the edits as one step. The cursor stays with its words, so that the writer can type on.
 * @param {Edit[]} edits
 */
export function change(edits) {
  const before = selection();
  const cursor = cursorAfter(before.end, edits);
  const after = { start: cursor, end: cursor };
  if (document.activeElement === box) typeFirst(edits);
  show(applied(text, edits), after);
  steps.add(text, { edits, before, after });
  lastInput = null;
  announce(edits);
}

/** @param {Direction} direction */
function travel(direction) {
  const step = steps.take(direction, text);
  if (!step) {
    show(text, selection());
    return;
  }
  show(applied(text, step.edits), step.after);
  lastInput = null;
  announce(step.edits);
  if (step.edits.length === 1) reveal(step.edits[0].start);
}

/**
 * Inputs of one kind make one step. Those of the kind "" are each a step of their own.
 * @param {InputEvent} event
 */
function kindOf({ inputType, data }) {
  const isKey = inputType === "insertText" && data?.length === 1;
  if (isKey || inputType === "insertLineBreak" || inputType.includes("Composition")) return "typing";
  if (inputType.startsWith("deleteContent")) return "deleting";
  return inputType === "deleteByDrag" || inputType === "insertFromDrop" ? "dragging" : "";
}

/** @param {InputEvent} event */
function continuesStep(event) {
  if (!lastInput?.kind || lastInput.kind !== kindOf(event)) return false;
  if (event.inputType === "insertLineBreak" || event.inputType === "deleteByDrag") return false;
  const { start, end } = selectionBefore;
  // An input method selects the word that it is composing.
  if (event.isComposing) return start <= lastInput.cursor && lastInput.cursor <= end;
  return lastInput.kind === "dragging" || (start === lastInput.cursor && end === start);
}

/** @param {InputEvent} event */
function record(event) {
  if (box.value === text) return;
  const after = selection();
  const edits = [editBetween(text, box.value, after.end)];
  if (continuesStep(event)) steps.extend(box.value, after);
  else steps.add(text, { edits, before: selectionBefore, after });
  lastInput = { kind: kindOf(event), cursor: after.end };
  announce(edits);
}

/** @param {KeyboardEvent} event */
function directionOf({ key, code, ctrlKey, metaKey, shiftKey, altKey, isComposing }) {
  if (!(ctrlKey || metaKey) || altKey || isComposing) return null;
  // On a keyboard without Latin letters, shortcuts go by the place of the key.
  const name = /^[ -~]$/.test(key) ? `Key${key.toUpperCase()}` : code;
  if (name === "KeyZ") return shiftKey ? "redo" : "undo";
  return name === "KeyY" && ctrlKey && !shiftKey ? "redo" : null;
}

const isSearching = () => document.activeElement?.matches("input[type=search]");

box.addEventListener("beforeinput", (event) => {
  selectionBefore = selection();
  // Chromium has one history for the whole page, so undoing in the search field would go on here.
  if (event.inputType.startsWith("history") && isSearching()) event.preventDefault();
});

box.addEventListener("input", (event) => {
  if (isOwnInput) return;
  // Add-ons that fill in text may send a plain event.
  const input = event instanceof InputEvent ? event : new InputEvent("input");
  // After a menu or a gesture, the result of our step takes the place of what the browser made.
  if (input.inputType === "historyUndo") travel("undo");
  else if (input.inputType === "historyRedo") travel("redo");
  else record(input);
});

addEventListener("keydown", (event) => {
  const direction = directionOf(event);
  if (!direction || isSearching()) return;
  event.preventDefault();
  box.focus({ preventScroll: true });
  travel(direction);
});

for (const direction of /** @type {const} */ (["undo", "redo"])) {
  buttons[direction].addEventListener("click", (event) => {
    // The keyboard's focus stays on the button, so that it can be pressed again.
    if (event.detail) focusUnlessTouched(box);
    travel(direction);
  });
}
