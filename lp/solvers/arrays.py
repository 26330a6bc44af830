"""A program as arrays of floats, which load quickly and can be sent to another process."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...model.graph import Array
from ..certificates.program import End, Matrix, Program


class FloatRows(NamedTuple):
    """Rows Σ weight·x[column] ≤ limit, in compressed form."""

    starts: Array
    columns: Array
    weights: Array
    limits: Array

    @classmethod
    def of(cls, matrix: Matrix) -> "FloatRows":
        """The nearest floats."""
        weights = (matrix.weights / matrix.scale).astype(np.float64)
        limits = (matrix.limits / matrix.scale).astype(np.float64)
        return cls(matrix.starts, matrix.columns, weights, limits)


class Arrays(NamedTuple):
    """Maximise objective·x over floors ≤ x ≤ ceilings and the rows."""

    objective: Array
    floors: Array
    ceilings: Array
    integers: Array
    rows: FloatRows

    @classmethod
    def of(cls, program: Program, *, integer: bool) -> "Arrays":
        """The program, or without ``integer`` its linear relaxation."""
        objective = np.zeros(program.size)
        objective[list(program.objective)] = list(program.objective.values())
        return cls(
            objective,
            float_ends(program.floors, -np.inf),
            float_ends(program.ceilings, np.inf),
            np.array(program.integers, np.bool_) & integer,
            FloatRows.of(program.matrix),
        )

    def in_units(self, units: Array) -> tuple["Arrays", Array]:
        """The linear program for x/units, and by what each row was divided to bring it near 1."""
        starts, columns, weights, limits = self.rows
        row_of = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(columns)))
        weights = weights * units[columns]
        sizes = np.ones(len(starts))
        np.maximum.at(sizes, row_of, np.abs(weights))
        rows = FloatRows(starts, columns, weights / sizes[row_of], limits / sizes)
        ranges = self.floors / units, self.ceilings / units
        return Arrays(self.objective * units, *ranges, self.integers, rows), sizes


def float_ends(ends: Sequence[End], infinity: float) -> Array:
    """The ends of ranges, with this infinity for the open ones."""
    return np.array([infinity if end is None else end for end in ends], np.float64)
