// Keeps one press of a button from doing two things, and from taking the writer out of the text.

const DOUBLE_TAP_MS = 400;
const DOUBLE_TAP_PIXELS = 30;

let isTouch = false;
/**
 * The click that last changed the page, until another press begins.
 * @type {MouseEvent | null}
 */
let lastClick = null;

/**
 * Sets the action of a button that goes away when it is pressed. Something else then lies under the
 * pointer and has the focus, so the rest of a double click, a double tap or a held key is dropped.
 * @param {HTMLElement} button
 * @param {(byKeyboard: boolean) => void} action
 */
export function onPress(button, action) {
  button.addEventListener("click", (event) => {
    if (button.closest("[aria-disabled=true]")) return;
    lastClick = event;
    action(event.detail === 0);
  });
}

/**
 * On a touch screen, the focus would bring up a keyboard over what the writer is looking at.
 * @param {HTMLElement} field
 */
export function focusUnlessTouched(field) {
  if (!isTouch) field.focus({ preventScroll: true });
}

/**
 * @param {MouseEvent | KeyboardEvent} event
 * @param {MouseEvent} click
 */
function repeats(event, click) {
  if (event instanceof KeyboardEvent) return event.repeat;
  // Not every browser counts taps in `detail`.
  const isNear = Math.hypot(event.clientX - click.clientX, event.clientY - click.clientY) < DOUBLE_TAP_PIXELS;
  return event.detail > 1 || (isTouch && isNear && event.timeStamp - click.timeStamp < DOUBLE_TAP_MS);
}

/** @param {MouseEvent | KeyboardEvent} event */
function dropRepeat(event) {
  if (lastClick && repeats(event, lastClick)) {
    event.preventDefault();
    event.stopImmediatePropagation();
  } else {
    lastClick = null;
  }
}

addEventListener("mousedown", dropRepeat, true);
addEventListener("click", dropRepeat, true);
addEventListener("keydown", dropRepeat, true);
addEventListener("pointerdown", (event) => (isTouch = event.pointerType === "touch"), true);
addEventListener("keydown", () => (isTouch = false), true);

// A button that took the focus would be pressed by the next space that the writer types.
addEventListener("mousedown", (event) => {
  if (event.target instanceof Element && event.target.closest("#check button")) event.preventDefault();
});
