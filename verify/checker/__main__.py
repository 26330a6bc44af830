"""Check documents with a bare Python."""

import sys

from .documents import verify_file

verdicts = [verify_file(path) for path in sys.argv[1:]]
for path, verdict in zip(sys.argv[1:], verdicts, strict=True):
    print(ascii(path), "valid:" if verdict.valid else "REJECTED:", ascii(verdict.detail))
sys.exit(0 if verdicts and all(verdict.valid for verdict in verdicts) else 1)
