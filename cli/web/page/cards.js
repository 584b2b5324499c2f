// The list of findings under the text box.

import { byId, element } from "./dom.js";
import { card, focusChoice, tone } from "./finding.js";
import { box } from "./textbox.js";

/** @import { Finding } from "./answers" */
/** @import { Actions } from "./finding.js" */

export const MOST_CARDS = 200;

const list = byId("findings", HTMLElement);
/** @type {Map<Finding, HTMLElement>} */
let cards = new Map();

/** The place in the list of the card that has the focus, or -1. */
export const focusedCard = () => [...list.children].findIndex((item) => item.contains(document.activeElement));

/**
 * Puts the focus on the card at this place or on the last, or in the text box if there is none.
 * @param {number} index
 */
export function focusCard(index) {
  const item = list.children.item(Math.min(index, list.children.length - 1));
  if (item) focusChoice(item);
  else box.focus({ preventScroll: true });
}

/**
 * A card that stays is left in place, so that it keeps the focus and a click that has begun.
 * @param {Finding[]} findings
 * @param {Actions} actions
 */
export function drawCards(findings, actions) {
  const focused = focusedCard();
  /** @param {Finding} finding */
  const item = (finding) => element("li", `finding ${tone(finding)}`, ...card(finding, actions));
  const wanted = new Map(findings.slice(0, MOST_CARDS).map((finding) => [finding, cards.get(finding) ?? item(finding)]));
  for (const [finding, node] of cards) if (!wanted.has(finding)) node.remove();
  [...wanted.values()].forEach((node, index) => {
    if (!node.isConnected) list.insertBefore(node, list.children.item(index));
  });
  cards = wanted;
  if (focused >= 0 && focusedCard() < 0) focusCard(focused);
}
