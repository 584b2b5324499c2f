// Recognizes markup in a pasted text, so that its code is not corrected as prose.

/**
 * The first sign that a text has decides. One format's code samples may hold another's signs, so
 * those that mark code come early. Repeats are bounded, which keeps the time linear.
 * @type {[format: string, sign: RegExp | { test: (text: string) => boolean }][]}
 */
const SIGNS = [
  ["html", /^\s*(<[?!][^>]*>\s*){0,9}<(!doctype html|html\b)/i],
  ["latex", /^\s*(%.*\n\s*)*\\documentclass\b/],
  ["markdown", { test: hasFence }],
  ["org", /^ *#\+(begin_\w|title:)/im],
  ["asciidoc", /^\[(source|listing|literal)(,.*)?\]$|^= \S.*\n(\n|:)/m],
  ["rst", /^ *\.\. ([\w:-]{1,40}::|_.{1,200}:)|:[a-z]{2,20}:`| <[^\s<>]{1,500}>`_|[^\s:]:: *\n *\n[ \t]+\S/m],
  ["latex", /^\\((sub){0,2}section|chapter|usepackage|begin\{(document|verbatim|lstlisting|minted))\b/m],
  // Headings, front matter, links and their definitions, and tables.
  ["markdown", /^#{1,6} \S|^---\n[\w-]+:|\]\([^\s()]{1,500}[ )]|^ {0,3}\[[^\]\n]{1,200}\]: |\| ?:?-{3}/m],
  ["latex", /\\(begin|cite|emph|item|label|ref|textbf|textit|texttt|verb)\b/],
  ["html", /^\s*<(article|body|div|h[1-6]|main|ol|p|section|table|ul)[\s>]/i],
  // Inline code, bold text and HTML.
  ["markdown", /`[^`\n]{1,200}`|\*\*\w[^*\n]{0,200}\*\*|<\/[a-z][\w-]{0,30}>|<!--/i],
];

/**
 * Whether a line opens or closes a fenced code block, perhaps in a list or a quotation. Tildes also
 * underline titles, and part the scenes of a story.
 * @param {string} text
 */
function hasFence(text) {
  const lines = text.split("\n").map((line) => line.trim());
  return lines.some((line, index) => {
    const fence = /^(?:[>*+-] {0,4}|\d{1,9}[.)] {1,4}){0,8}(`{3,}|~{3,})(.*)/.exec(line);
    if (!fence) return false;
    const [, marks, info] = fence;
    if (info) return !info.includes(marks[0]);
    const [above, below] = [lines[index - 1], lines[index + 1]];
    return above ? above.length > marks.length || above.endsWith(":") : Boolean(below);
  });
}

/**
 * The name of the format that the text seems to be in.
 * @param {string} text
 */
export const guessFormat = (text) => SIGNS.find(([, sign]) => sign.test(text))?.[0] ?? "text";
