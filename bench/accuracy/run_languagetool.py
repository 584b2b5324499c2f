"""Prints what LanguageTool's rules find in each file of the current folder, as JSON lines.

It runs in the peers' environment. LingoTweaker is a port of the rules, without the n-grams.
"""

import json
import re
import sys
from pathlib import Path

import lt_py

# Advice on taste counts only at `picky`.
STYLE = {
    "BRITISH_ENGLISH",
    "CASING",
    "PUNCTUATION",
    "REDUNDANCY",
    "REPETITIONS_STYLE",
    "STYLE",
    "TYPOGRAPHY",
}
FENCED = re.compile(rb"(?ms)^\s*```.*?^\s*```")
NOT_PROSE = re.compile(rb"`+[^`]*`+|\]\([^)]*\)|https?://\S+|<[^>]*>|[\x80-\xff]+")


def blanked(text: bytes) -> bytes:
    """LanguageTool reads no markup, so code, addresses and line breaks go, byte for byte.

    A curly apostrophe becomes a straight one, with zero bytes to keep its length.
    """
    text = FENCED.sub(lambda code: b"\n" * len(code[0]), text).replace("’".encode(), b"'\0\0")
    text = NOT_PROSE.sub(lambda code: b"0" * len(code[0]), text)
    return re.sub(rb"(?<!\n)\n(?!\n)", b" ", text)


def main(level: str) -> None:
    engine = lt_py.Engine("en-US")
    for path in Path().iterdir():
        prose = blanked(path.read_bytes())
        offsets = [offset for offset, byte in enumerate(prose) if byte] + [len(prose)]
        for match in engine.check(prose.replace(b"\0", b"").decode()):
            if level == "picky" or match["category_id"] not in STYLE:
                finding = {
                    "path": path.name,
                    "start": offsets[match["offset"]],
                    "end": offsets[match["offset"] + match["length"]],
                    "replacement": next(iter(match["suggestions"]), None),
                }
                print(json.dumps(finding))


if __name__ == "__main__":
    main(sys.argv[1])
