"""Turns documentation that gramd cannot read into a format that it can, roughly but cheaply.

Whatever comes through garbled is dropped later, by the filter on sentences.
"""

import html
import re
from collections.abc import Iterator

# A format's name, as gramd knows it, and a text in that format.
Document = tuple[str, str]

_AS_IS = {
    "md": "markdown",
    "markdown": "markdown",
    "mdwn": "markdown",
    "adoc": "asciidoc",
    "mdx": "mdx",
    "rst": "rst",
}
_MAIN = re.compile(r'<main\b|<article\b|<div[^<>]* role="main"')
_ROFF_INLINE = re.compile("[BI]|[BIR]{2}|Nm|Xr|F[nalx]|Ar|V[at]|D[vq]|Pa|Cm|Li|Ic|E[rv]|Ql|Sq|Tn")
_FULL_STOP = re.compile(r"\w\.(?:\s|$)")
_XML_NAMES = {
    "p": "para simpara desc term description brief_description member",
    "h2": "title",
    "pre": "programlisting screen synopsis literallayout info indexterm",
    "code": "literal filename command function varname option parameter classname type constant "
    "cmd file sys input output var key xref",
}
_XML_TAGS = {name: tag for tag, names in _XML_NAMES.items() for name in names.split()}
_XML_TAGS |= {tag: tag for tag in _XML_TAGS.values()}


def _main_part(page: str) -> str:
    """Leaves out the navigation before the content, which is most of some generators' pages."""
    main = _MAIN.search(page)
    return page[main.start() :] if main else page


def _xml(text: str) -> str:
    """DocBook and Mallard as HTML."""

    def rename(match: re.Match[str]) -> str:
        tag = _XML_TAGS.get(match[2])
        if match[3]:
            return "<code>x</code>" if tag == "code" or match[2] == "link" else ""
        return f"<{match[1]}{tag}>" if tag else ""

    return re.sub(r"<(/?)([\w:]+)[^<>]*?(/?)>", rename, text)


def _pod(text: str) -> str:
    """Perl's documentation as Markdown."""
    text = "\n\n".join(re.findall(r"(?ms)^=\w.*?(?:^=cut|\Z)", text))
    text = re.sub(r"(?m)^(?:=|[ \t]).*\n?", "", text)
    text = re.sub(r"(?s)[CF]<<+ .*? >>+|[CFL]<(?:E<\w+>|[^<>])*>", "`x`", text)
    return re.sub(r"[BIS]<([^<>]*)>", r"\1", re.sub(r"X<[^<>]*>", "", text))


def _roff_request(match: re.Match[str]) -> str:
    if not _ROFF_INLINE.fullmatch(match[1]):
        return "\n"
    last = match[2].rstrip()[-1:]
    return f"`x`{last if last in '.,;:' else ''}\n"


def _roff(text: str) -> str:
    """A manual page, in the man or mdoc macros, as Markdown."""
    text = re.sub(r"(?ms)^\.(?:nf|EX|Bd|TS)\b.*?^\.(?:fi|EE|Ed|TE)\b", ".PP", text)
    text = re.sub(r"(?m)^\.(?:TP|IP).*\n(?:\..*\n)?", "\n", text)
    text = re.sub(r"(?m)^[.'](\w*)(.*)\n", _roff_request, text)
    text = re.sub(r"\\f[BI].*?\\f[RP]", "`x`", text)
    for escape, plain in ((r"\-", "-"), (r"\&", ""), (r"\(aq", "'"), (r"\(cq", "'"), (r"\%", "")):
        text = text.replace(escape, plain)
    return text


def _written_out(comments: list[str]) -> str:
    """Those comments that hold a full sentence. The others are mostly notes in shorthand."""
    return "\n\n".join(text for text in comments if len(text) > 50 and _FULL_STOP.search(text))


def _comments(code: str) -> str:
    """The comments of a C-like language as Markdown."""
    found = re.findall(r"(?s)/(?:\*.*?\*/|/[/!]?\s[^\n]*(?:\n[ \t]*//[^\n]*)*)", code)
    text = re.sub(r"(?m)^[ \t]*(?:/\*[*!]?|\*+/?|//[/!]?)?[ \t]?|\*/$", "", _written_out(found))
    text = re.sub(r"(?m)^[@\\](?:(?:param|throws) +\S+|\w+:?) *", "\n", text)
    return re.sub(r"</?p>", "\n\n", re.sub(r"\{@\w+[^{}]*\}|\\[pca] \w+", "`x`", text))


def _haskell(code: str) -> str:
    """Haskell's comments as Markdown."""
    found = re.findall(r"(?s)\{-[^#].*?-\}|-- [^\n]*(?:\n[ \t]*--[^\n]*)*", code)
    text = re.sub(r"(?m)^[ \t]*(?:--|\{-) ?[|^]? ?|-\}", "", _written_out(found))
    return re.sub(r"@[^@\n]+@|(?<!\w)'\S+'", "`x`", text)


def _texinfo(text: str) -> str:
    """Texinfo as Markdown."""
    text = re.sub(r"(?ms)^@\w*(?:example|lisp|menu|verbatim)\b.*?^@end \w+", "", text)
    text = re.sub(r"@(?:emph|dfn|strong|acronym|sc)\{([^{}]*)\}", r"\1", text)
    for _depth in range(2):
        text = re.sub(r"@\w+\{[^{}]*\}", "`x`", text)
    return re.sub(r"(?m)^@.*", "", text)


def _unindented(text: str) -> str:
    """Keeps indented paragraphs from being taken for code, and drops examples for doctest."""
    return re.sub(r"(?m)^[ \t]+", "", re.sub(r"(?m)^[ \t]*>>> .*(?:\n.*\S.*)*", "", text))


def _docstrings(code: str) -> str:
    """The triple-quoted strings and the comments of Python or Elixir as Markdown."""
    text = "\n\n".join(dict.fromkeys(re.findall(r"(?s)(?:\"\"\"|''')(.*?)(?:\"\"\"|''')", code)))
    text = re.sub(r":[\w:]+:(?=`)|(?m:^[ \t]*:\w[^:\n]*:)", "", text)
    text = re.sub(r"(?m)^[ \t]*\w+(?::| : .*| \(.*\):)$", "", text)
    remarks = _written_out(re.findall(r"# [^\n]*(?:\n[ \t]*#[^\n]*)*", code))
    text += "\n\n" + re.sub(r"(?m)^[ \t]*# ?", "", remarks)
    # Ansible's markup, such as C(value).
    return _unindented(re.sub(r"\b[CIMOUV]\([^()]*\)", "`x`", text))


def _emacs_lisp(code: str) -> str:
    """The documentation strings and commentary of Emacs Lisp as Markdown."""
    strings = re.findall(r'(?m)^  "((?:[^"\\]|\\.)*)"', code)
    remarks = re.findall(r"(?m)(?:^;; .*\n)+", code)
    text = "\n\n".join(strings + [re.sub(r"(?m)^;; ", "", remark) for remark in remarks])
    return re.sub(r"`[^`' ]+'|\\\\\[[^\]]*\]", "`x`", text)


def _hash_comments(code: str) -> str:
    """Ruby's comments as Markdown."""
    text = re.sub(r"(?m)^[ \t]*# ?", "", "\n".join(re.findall(r"(?m)(?:^[ \t]*#.*\n)+", code)))
    return re.sub(r"\+\S+\+|<tt>.*?</tt>", "`x`", text)


def _plain(text: str) -> str:
    """Plain text, GNU Info and Vim's help as Markdown."""
    return _unindented(re.sub(r"‘[^’\s]+’|\|[^|\s]+\||`[^`'\s]+'", "`x`", text))


def escaped(text: str) -> str:
    """Plain text as HTML, with each line a paragraph."""
    return "<p>" + html.escape(text, quote=False).replace("\n", "<p>")


def read(name: str, text: str) -> Iterator[Document]:
    """The documentation in a file, by the file's name."""
    extension = name.removesuffix(".txt").rpartition(".")[2]
    if extension in _AS_IS:
        yield _AS_IS[extension], text
    elif extension in {"html", "htm", "xhtml", "utf8"}:
        yield "html", _main_part(text)
    elif extension in {"xml", "docbook", "page", "sgml"}:
        yield "html", _xml(text)
    elif extension in {"pod", "pm"}:
        yield "markdown", _pod(text)
    elif "/man/man" in name:
        yield "markdown", _roff(text)
    elif extension in {"c", "cc", "cpp", "cs", "go", "h", "hpp", "java", "js", "rs", "scala", "ts"}:
        yield "markdown", _comments(text)
    elif extension == "hs":
        yield "markdown", _haskell(text)
    elif extension in {"texi", "texinfo"}:
        yield "markdown", _texinfo(text)
    elif extension in {"py", "pyi", "pyx", "ex"}:
        yield "markdown", _docstrings(text)
    elif extension == "el":
        yield "markdown", _emacs_lisp(text)
    elif extension == "rb":
        yield "markdown", _hash_comments(text)
    else:
        yield "markdown", _plain(text)
