"""The document checker. It uses the standard library alone, and nothing from the finders.

Copy this folder anywhere and run ``python -m checker FILE...`` to use it without switchbound.
"""

from .documents import Verdict, verify_document, verify_file

__all__ = ["Verdict", "verify_document", "verify_file"]
