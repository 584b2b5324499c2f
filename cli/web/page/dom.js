// Small helpers for building the page. Strings only ever become text nodes, never markup.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function byId(id, kind) {
  const node = document.getElementById(id);
  if (node instanceof kind) return node;
  throw new Error(`The page has no ${kind.name} called ${id}`);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

/**
 * `text`, with each of the sorted `[start, end]` ranges put in the node that `wrap` makes.
 * @param {string} text
 * @param {[start: number, end: number, ...rest: unknown[]][]} ranges
 * @param {(part: string, index: number) => Node | string} wrap
 */
export function withRanges(text, ranges, wrap) {
  const nodes = document.createDocumentFragment();
  let done = 0;
  ranges.forEach(([start, end], index) => {
    nodes.append(text.slice(done, start), wrap(text.slice(start, end), index));
    done = end;
  });
  nodes.append(text.slice(done));
  return nodes;
}

/**
 * @param {HTMLElement} node
 * @param {boolean} isError
 * @param {...(Node | string)} children
 */
export function setStatus(node, isError, ...children) {
  node.classList.toggle("error", isError);
  // A screen reader would say the same words again.
  if (children.length !== 1 || children[0] !== node.textContent) node.replaceChildren(...children);
}

/**
 * Unlike `disabled`, this lets a button keep the focus, and applies to all the buttons in a node.
 * @param {HTMLElement} node
 * @param {boolean} isEnabled
 */
export function setEnabled(node, isEnabled) {
  node.setAttribute("aria-disabled", String(!isEnabled));
}

/** @param {number} count */
export const number = (count) => count.toLocaleString("en");

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
