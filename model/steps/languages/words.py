"""Each language's words with their frequencies, in the form that the plugin looks up."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePosixPath

from .. import fetch, pins, wordfreq

Frequencies = dict[str, float]

# The sources' own names for languages, where they are not ISO 639-1 codes. The declarations are in
# languages with a script of their own, for which a little text is enough.
CODES = {
    "fil": "tl",
    "sh": "hr",
    "amh": "am",
    "guj": "gu",
    "hye": "hy",
    "kan": "kn",
    "kat": "ka",
    "khm": "km",
    "lao": "lo",
    "mal": "ml",
    "mya": "my",
    "pan": "pa",
    "sin": "si",
    "tel": "te",
    "tha": "th",
}

# These three mirror plugins/langid/src/words.rs.
FOLDED = str.maketrans({"ß": "ss", "ς": "σ", "ș": "ş", "ț": "ţ"})
DROPPED = re.compile("[\u00ad\u0300-\u036f\u0591-\u05bd\u05bf-\u05c7\u0640\u064b-\u065f\u0670]")
SINGLE = re.compile("([\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff])")


def split(text: str) -> list[str]:
    """The runs of letters in a text. In scripts without spaces, each letter is a word."""
    text = DROPPED.sub("", unicodedata.normalize("NFC", text).lower().translate(FOLDED))
    if not text.isalpha():
        text = "".join(c if unicodedata.category(c)[0] in "LM" else " " for c in text)
    return SINGLE.sub(r" \1 ", text).split()


def _shares(texts: Iterable[tuple[str, float]]) -> Frequencies:
    counts: Frequencies = {}
    for text, count in texts:
        for word in split(text):
            counts[word] = counts.get(word, 0) + count
    total = sum(counts.values())
    return {word: count / total for word, count in counts.items()}


def load(work: Path) -> Iterator[tuple[str, Frequencies]]:
    """Each language's code, and the share of its text that each word makes up."""
    files = {
        PurePosixPath(name).stem: content
        for source in pins.of_kind("language")
        for name, content in fetch.files(work, source)
    }
    simplifications = wordfreq.simplifications(files.pop("_chinese_mapping")).items()
    for stem, content in sorted(files.items()):
        name = stem.removeprefix("small_")
        if name == stem:
            words = _shares(Counter(re.sub("<[^>]*>", " ", content.decode()).split()).items())
        else:
            words = _shares(wordfreq.shares(content))
        if name == "zh":
            words = {old: words[new] for old, new in simplifications if new in words} | words
        yield CODES.get(name, name), words
