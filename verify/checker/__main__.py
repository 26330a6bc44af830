"""Check documents with a bare Python."""

import sys

from .documents import verify_file

paths = sys.argv[1:]
all_valid = bool(paths)
for path in paths:
    verdict = verify_file(path)
    print(ascii(path), "valid:" if verdict.valid else "REJECTED:", ascii(verdict.detail))
    all_valid = all_valid and verdict.valid
sys.exit(0 if all_valid else 1)
