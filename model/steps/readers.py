"""Pulls the English out of data files. A pin's `reader` names one of `READERS`."""

import bz2
import csv
import gzip
import html
import io
import json
import re
import struct
import zlib
from collections.abc import Callable, Iterator

from . import markup
from .markup import Document
from .pins import Source


def _decode(content: bytes) -> str:
    try:
        text = content.decode()
    except UnicodeDecodeError:
        text = content.decode("cp1252", "replace")
    return text.replace("\r\n", "\n")


def _markup(_source: Source, name: str, content: bytes) -> Iterator[Document]:
    yield from markup.read(name, _decode(content))


def _code(_source: Source, name: str, content: bytes) -> Iterator[Document]:
    """A source file as it is, for gramd to find the comments in."""
    yield name.rpartition(".")[2], _decode(content)


def _changelog(_source: Source, _name: str, content: bytes) -> Iterator[Document]:
    """The items of a changelog, which read like the subjects of commits."""
    items = re.findall(r"(?m)^[ \t]*[-*+] +(\S.*(?:\n[ \t]+[^-*+\s].*)*)", _decode(content))
    lines = (re.sub(r"^[0-9a-f]{7}: |\s*\(?\[?(?:Closes: )?#\d+.*", "", it) for it in items)
    yield "markdown", "\n\n".join(" ".join(line.split()) for line in lines)


def _json_strings(value: object, source: Source, wanted: bool = False) -> Iterator[str]:
    if isinstance(value, str):
        if wanted and " " in value:
            yield value
    elif isinstance(value, list):
        for item in value:
            yield from _json_strings(item, source, wanted)
    elif isinstance(value, dict):
        for key, item in value.items():
            if key not in source.skip:
                yield from _json_strings(item, source, key in source.keys)


def _json(source: Source, name: str, content: bytes) -> Iterator[Document]:
    """The strings under the pin's `keys` in JSON or JSON Lines: HTML, Markdown or plain text."""
    values = content.splitlines() if name.endswith(".jsonl") else [content]
    parsed = [json.loads(value) for value in values if value.strip()]
    strings = list(dict.fromkeys(_json_strings(parsed, source)))
    yield "html", "<p>".join(text for text in strings if "<p>" in text)
    plain = (re.sub(r"\s*\n\s*", "\n\n", text) for text in strings if "<p>" not in text)
    yield "markdown", "\n\n".join(plain)


def _game_text(strings: list[str]) -> Document:
    """Lines of a game without their colours and stage marks. Those with blanks to fill stay odd."""
    text = "\n".join(dict.fromkeys(strings)).replace("\\n", "\n").replace('\\"', '"')
    text = re.sub(r"</?(?:i|b|span|small|big|color)\b[^<>]*>|\[/?[bi]\]|(?m:^\w+\^)", "", text)
    return "html", markup.escaped(text)


def _gettext(_source: Source, name: str, content: bytes) -> Iterator[Document]:
    """The English of a compiled message catalogue: the originals, or an English "translation"."""
    count, originals, translations = struct.unpack_from("<3I", content, 8)
    table = translations if "/en/" in name else originals
    entries = struct.iter_unpack("<2I", content[table : table + 8 * count])
    messages = [_decode(content[start : start + length]) for length, start in entries]
    yield _game_text([message.rpartition("\x04")[2].partition("\0")[0] for message in messages])


def _quoted(_source: Source, _name: str, content: bytes) -> Iterator[Document]:
    """The string literals of scripts and game data."""
    literal = r"(?s)`([^`\n]*)`|'''(.*?)'''|\[\[(.*?)\]\]|\"((?:[^\"\\\n]|\\.)*)\""
    strings = ("".join(groups) for groups in re.findall(literal, _decode(content)))
    yield _game_text([text for text in strings if text.count(" ") >= 2])


def _wordnet(_source: Source, _name: str, content: bytes) -> Iterator[Document]:
    """WordNet's examples, which are written without a capital or a full stop."""
    examples = re.findall(r'[;:] "([^"\n]+ [^"\n]+ [^"\n]+)"', _decode(content))
    sentences = (text[0].upper() + text[1:] + "." * text[-1].isalnum() for text in examples)
    yield "html", markup.escaped("\n".join(sentences))


def _ding(_source: Source, _name: str, content: bytes) -> Iterator[Document]:
    """The English example sentences and phrases of the Ding dictionary."""
    english = "|".join(re.findall(r" :: (.*)", _decode(content)))
    english = re.sub(r" ?(?:\[[^\]]*\]|\{[^}]*\}|\([^)]*\)|<[^>]*>)", "", english)
    entries = (entry.strip() for entry in re.split(r"\||;| / ", english))
    phrases = (entry for entry in entries if not re.search(r"\b(?:sb|sth)\.", entry))
    yield "html", markup.escaped("\n".join(entry for entry in phrases if entry.count(" ") >= 2))


def _dictd(_source: Source, _name: str, content: bytes) -> Iterator[Document]:
    """The entries of a dictionary for dictd, whose links stand in braces."""
    text = re.sub(r"[{}]|(?:\d+\. )?<[a-z, ]+> ", "", _decode(gzip.decompress(content)))
    yield "text", re.sub(r"(?m)^ +", "", text)


def _wikipedia(_source: Source, _name: str, content: bytes) -> Iterator[Document]:
    """The articles of a MediaWiki dump."""
    for page in re.findall(r"(?s)<text[^<>]*>(.*?)</text>", _decode(bz2.decompress(content))):
        text = re.sub(r"(?s)<ref[^<>]*/>|<ref.*?</ref>|<!--.*?-->|'''?", "", html.unescape(page))
        for _depth in range(3):
            text = re.sub(r"\{\{[^{}]*\}\}", "|", text)
        text = re.sub(r"\[\[(?:[^\[\]|]*\|)?([^\[\]|]*)\]\]", r"\1", text)
        lines = (line for line in html.unescape(text).split("\n") if line[:1].isalpha())
        yield "html", markup.escaped("\n".join(lines))


def _records(_source: Source, _name: str, content: bytes) -> Iterator[Document]:
    """Texts between lines of `%`, without their headings and comments."""
    text = re.sub(r"(?m)^(?:%+.*|#.*)$", "", _decode(content))
    yield "text", re.sub(r"(?m)^[ \t]+", "", text)


def _lines(_source: Source, _name: str, content: bytes) -> Iterator[Document]:
    """A sentence or a paragraph on each line."""
    yield "html", markup.escaped(_decode(content))


def _wrapped(_source: Source, _name: str, content: bytes) -> Iterator[Document]:
    """Plain text whose lines are wrapped and indented, with no mark between its paragraphs."""
    text = re.sub(r"\s*\[[\d\s,-]+\]", "", _decode(content))
    yield "html", markup.escaped(re.sub(r"(?<=[\w,;])\s*\n\s*", " ", text))


def _wiki_extractor(_source: Source, _name: str, content: bytes) -> Iterator[Document]:
    """The articles that WikiExtractor wrote, without the brackets that held templates."""
    text = re.sub(r" \((?:[^\w()][^()]*|[^()]*[ ,;:])?\)", "", _decode(content))
    for article in re.findall(r"(?s)<doc [^\n]*\n[^\n]*\n(.*?)</doc>", text):
        yield "html", markup.escaped(article)


def _csv(source: Source, _name: str, content: bytes) -> Iterator[Document]:
    """The cells of the columns whose names start with one of the pin's `keys`."""
    rows = csv.DictReader(io.StringIO(_decode(content)))
    keys = tuple(source.keys)
    cells = (cell for row in rows for name, cell in row.items() if cell and name.startswith(keys))
    yield "html", markup.escaped("\n".join(cells))


def _elements(source: Source, _name: str, content: bytes) -> Iterator[Document]:
    """The XML elements that the pin's `keys` name, without their citations."""
    found = re.findall(rf"(?s)<({'|'.join(source.keys)})\b[^<>]*>(.*?)</\1>", _decode(content))
    text = re.sub(r" ?[(\[][^()\[\]]*<xref[^()\[\]]*[)\]]", "", "<p>".join(it for _, it in found))
    text = re.sub(r"(?s)<(xref|inline-formula|sup|sub)\b.*?</\1>", "<code>x</code>", text)
    yield "html", re.sub(r"\s{3,}(?:- )?", "<p>", text)


def _kramdown(_source: Source, _name: str, content: bytes) -> Iterator[Document]:
    """Markdown without kramdown's attributes, its empty references and its MathML."""
    text = re.sub(r"\{:[^{}]*\}| \(\[\\\[link\\\]\]\([^()]*\)\)", "", _decode(content))
    text = re.sub(r"(?s)<math\b.*?</math>|\[\\\[link\\\]\]\([^()]*\)", "`x`", text)
    yield "markdown", re.sub(r"</?(?:div|section|span)\b[^<>]*>", "", text)


def _r_strings(_source: Source, _name: str, content: bytes) -> Iterator[Document]:
    """Books kept as vectors of lines in an R package's database."""
    while content:
        stream = zlib.decompressobj()
        data = stream.decompress(content[4:])
        content = stream.unused_data
        # Each string is serialized as its type (9) with flags, its length, and its bytes.
        heads = re.finditer(rb"(?s)\x00[\x00\x04][\x00\x80]\x09(\x00\x00..)", data)
        lines = (data[head.end() : head.end() + int.from_bytes(head[1])] for head in heads)
        yield "text", _decode(b"\n".join(lines)).replace("_", "")


def _sword(_source: Source, _name: str, content: bytes) -> Iterator[Document]:
    """The books of a compressed SWORD module."""
    while content:
        stream = zlib.decompressobj()
        text = _decode(stream.decompress(content))
        content = stream.unused_data.lstrip(b"\0")
        text = re.sub(r"(?s)<note.*?</note>|<title.*?</title>|</?w\b[^<>]*>", "", text)
        yield "text", re.sub(r"(?<=[.,;:?!”])(?=\w)|(?:<[^<>]*>)+", " ", text)


READERS: dict[str, Callable[[Source, str, bytes], Iterator[Document]]] = {
    "markup": _markup,
    "code": _code,
    "changelog": _changelog,
    "json": _json,
    "gettext": _gettext,
    "quoted": _quoted,
    "wordnet": _wordnet,
    "ding": _ding,
    "dictd": _dictd,
    "wikipedia": _wikipedia,
    "records": _records,
    "lines": _lines,
    "wrapped": _wrapped,
    "wiki-extractor": _wiki_extractor,
    "csv": _csv,
    "elements": _elements,
    "kramdown": _kramdown,
    "r-strings": _r_strings,
    "sword": _sword,
}
