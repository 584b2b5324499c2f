// The card of the finding at the cursor, which floats beside its underline.

import { byId } from "./dom.js";
import { card, focusChoice, tone } from "./finding.js";
import { markAt, visibleBand } from "./mirror.js";
import { box, selection } from "./textbox.js";

/** @import { Finding } from "./answers" */
/** @import { Actions } from "./finding.js" */

const GAP = 6;

const editor = byId("editor", HTMLElement);
const popup = byId("popup", HTMLElement);
/** @type {{ finding: Finding, mark: Element } | null} */
let shown = null;

export const isPopupOpen = () => shown !== null;

export function closePopup() {
  if (popup.contains(document.activeElement)) box.focus({ preventScroll: true });
  popup.hidden = true;
  shown = null;
}

/** Puts it below the underline, or above where it lacks room below and has more there. */
function place() {
  if (!shown) return;
  const frame = box.getBoundingClientRect();
  const word = shown.mark.getBoundingClientRect();
  const band = visibleBand();
  const [above, below] = [word.top - band.top - 2 * GAP, band.bottom - word.bottom - 2 * GAP];
  popup.style.maxHeight = "";
  const isAbove = popup.offsetHeight > below && above > below;
  popup.style.maxHeight = `${isAbove ? above : below}px`;
  popup.style.top = `${(isAbove ? word.top - GAP - popup.offsetHeight : word.bottom + GAP) - frame.top}px`;
  popup.style.left = `${Math.max(0, Math.min(word.left - frame.left, frame.width - popup.offsetWidth))}px`;
}

/**
 * Shows the finding at the cursor, or closes the popup if there is none.
 * @param {Finding[]} findings Those that are underlined.
 * @param {Actions} actions
 */
export function openPopup(findings, actions) {
  const selected = selection();
  const index = findings.findIndex(({ start, end }) => start <= selected.start && selected.end <= end);
  if (index < 0) {
    closePopup();
    return;
  }
  const finding = findings[index];
  if (finding !== shown?.finding) {
    const hadFocus = popup.contains(document.activeElement);
    popup.className = `finding ${tone(finding)}`;
    popup.replaceChildren(...card(finding, actions));
    if (hadFocus) focusChoice(popup);
  }
  shown = { finding, mark: markAt(index) };
  popup.hidden = false;
  place();
}

editor.addEventListener("keydown", (event) => {
  if (event.key === "Escape") closePopup();
});

for (const type of ["pointerdown", "focusin"]) {
  addEventListener(type, (event) => {
    if (!editor.contains(event.target instanceof Node ? event.target : null)) closePopup();
  });
}

// This also fires when a phone's keyboard comes up.
visualViewport?.addEventListener("resize", place);
