"""The solvers, a file each: ``highs``, ``cbc``, and ``direct`` for the CPS's linear program.

``dispatch`` chooses among the first two. They compute in floats, and give only a ``Hint``.
"""

__all__: list[str] = []
