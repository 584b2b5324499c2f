"""Prints which of the given languages Lingua finds in each text of a JSON list on standard input.

It runs in the peers' environment.
"""

import json
import sys

from lingua import IsoCode639_1, LanguageDetectorBuilder


def main(codes: list[str]) -> None:
    languages = map(IsoCode639_1.from_str, codes)
    detector = LanguageDetectorBuilder.from_iso_codes_639_1(*languages).build()
    for text in json.load(sys.stdin):
        language = detector.detect_language_of(text)
        print(language.iso_code_639_1.name.lower() if language else "")


if __name__ == "__main__":
    main(sys.argv[1:])
