// The three things that the page can do with a phrase.

import { Route } from "./api.js";

/** @import { Phrases } from "./answers" */

/**
 * @param {string} name
 * @param {{ example: string, prompt: string, estimates: string, pause: number }} details
 *   `estimates` describes results of which none was counted, and `pause` is the wait after a key, in milliseconds.
 */
function tool(name, details) {
  /** @type {Route<Phrases>} */
  const route = new Route(`api/${name}`);
  return { name, route, ...details };
}

const NEVER_COUNTED = "Never counted. These are estimates.";

const TOOLS = [
  tool("search", {
    example: "waiting ? a response",
    prompt: "Put a ? where you are unsure of a word.",
    estimates: NEVER_COUNTED,
    pause: 60,
  }),
  tool("idiom", {
    example: "take care problem",
    prompt: "Type the key words, or a phrase that may be slightly wrong.",
    estimates: NEVER_COUNTED,
    pause: 200,
  }),
  tool("reorder", {
    example: "is where station the",
    prompt: "Type the words of a sentence, in any order.",
    estimates: "The likeliest orders.",
    pause: 500,
  }),
];

/** @param {string | null} name */
export const toolCalled = (name) => TOOLS.find((one) => one.name === name) ?? TOOLS[0];
