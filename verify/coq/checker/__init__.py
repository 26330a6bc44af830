"""The checker of documents that Coq has proved sound, and the code that builds and runs it."""

from .export import export_coq
from .verdicts import verify_with_coq

__all__ = ["export_coq", "verify_with_coq"]
