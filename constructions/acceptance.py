"""The independent checker sees every construction before anyone else does."""

from typing import Any

from ..support.errors import CheckError
from ..verify.checker import verify_document


def require_accepted(document: dict[str, Any], subject: str) -> None:
    """Raise ``CheckError`` unless the document holds. ``subject`` names it in the message."""
    verdict = verify_document(document)
    if not verdict:
        raise CheckError(f"{subject} failed its check: {verdict.reason}")
