"""Check documents with a bare Python."""

import sys

from .documents import verify_file

paths = sys.argv[1:]
words = set()
for path in paths:
    verdict = verify_file(path)
    print(ascii(path), f"{verdict.word}:", ascii(verdict.detail))
    words.add(verdict.word)
sys.exit(1 if "REJECTED" in words or not paths else 3 if "undecided" in words else 0)
