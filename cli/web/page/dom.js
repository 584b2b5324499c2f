// Small helpers for building the page. Strings only ever become text nodes, never markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

/** `text`, with each of the sorted `[start, end]` ranges put in the node that `wrap` makes. */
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

export function setStatus(node, isError, ...children) {
  node.classList.toggle("error", isError);
  node.replaceChildren(...children);
}

export const number = (count) => count.toLocaleString("en");

export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
