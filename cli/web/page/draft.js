// Keeps the text across a reload. It goes to the tab's session storage and not to local storage,
// where it would outlive the tab, open to whichever program serves this port next.

/** @import { Span } from "./answers" */
/** @typedef {{ text: string, selection: Span, ignored: Span[], format: string, picky: boolean }} Draft */

const KEY = "gramd-draft";

/** @returns {Draft | null} */
export function readDraft() {
  try {
    /** @type {unknown} */
    const draft = JSON.parse(sessionStorage.getItem(KEY) ?? "null");
    return /** @type {Draft | null} */ (draft);
  } catch {
    return null;
  }
}

/**
 * False if the text is too long for the storage, or the browser's settings forbid storing it.
 * @param {Draft} draft
 */
export function saveDraft(draft) {
  try {
    // If the new text does not fit, an older one must not come back in its place.
    sessionStorage.removeItem(KEY);
    sessionStorage.setItem(KEY, JSON.stringify(draft));
    return true;
  } catch {
    return false;
  }
}
