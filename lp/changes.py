"""What a user has changed in a model, in exact numbers, and the program that results."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from ..model.cps import Amount
from . import names
from .certificates.program import End, Program, Row
from .models import Model

Terms: TypeAlias = Mapping[int, Amount]
"""The weights of a linear expression that are not 0, by variable."""
Sense: TypeAlias = Literal["<=", ">=", "=="]


class Variable(NamedTuple):
    """A variable's name, the ends of its range, and whether it is whole."""

    name: str
    low: End
    high: End
    integer: bool


class Condition(NamedTuple):
    """Σ weight·x[variable] compared with ``limit``."""

    name: str
    terms: Terms
    sense: Sense
    limit: Amount

    @classmethod
    def of(cls, name: str, row: Row) -> "Condition":
        """A model's row."""
        terms = zip(row.columns, row.weights, strict=True)
        return cls(name, {j: weight for j, weight in terms if weight}, "<=", row.limit)

    def rows(self) -> Iterator[Row]:
        """The same with ≤ alone. An equation gives two rows."""
        columns = list(self.terms)
        if self.sense != ">=":
            yield Row(columns, list(self.terms.values()), self.limit)
        if self.sense != "<=":
            yield Row(columns, [-weight for weight in self.terms.values()], -self.limit)


class Objective(NamedTuple):
    """``constant`` + Σ weight·x[variable]."""

    terms: Terms
    constant: Amount


def own_variables(model: Model, integer: bool) -> list[Variable]:
    """The variables as the model defines them, without the ceilings that its conditions imply."""
    highs: list[End] = [None] * model.size
    for v, cost in enumerate(model.costs):
        highs[v] = cost.ceiling
        if model.name == "relaxed":
            highs[model.z(v)] = 1
    pairs = zip(model.variable_names, highs, strict=True)
    return [Variable(name, 0, high, integer) for name, high in pairs]


@dataclass(frozen=True, repr=False)
class Changes:
    """Changes to a model, whose variables were all integers, or all reals.

    ``variables`` has the changed and the new ones by their place; the new ones follow the
    model's. ``dropped`` lists rows of the model. A condition that was edited is dropped and added.
    ``objective`` is None if it is still Σ s.
    """

    model: Model
    integer: bool
    variables: Mapping[int, Variable] = field(default_factory=dict)
    dropped: Sequence[int] = ()
    added: Sequence[Condition] = ()
    objective: Objective | None = None

    def __bool__(self) -> bool:
        return bool(self.variables or self.dropped or self.added or self.objective)

    @cached_property
    def all_variables(self) -> list[Variable]:
        """The variables of the changed program."""
        own = dict(enumerate(own_variables(self.model, self.integer)))
        return list({**own, **self.variables}.values())

    @cached_property
    def all_conditions(self) -> list[Condition]:
        """The model's conditions that are kept, and then the added ones."""
        dropped = set(self.dropped)
        own = enumerate(zip(self.model.row_names, self.model.program.rows, strict=True))
        kept = [Condition.of(name, row) for i, (name, row) in own if i not in dropped]
        return [*kept, *self.added]

    @cached_property
    def program(self) -> Program:
        """The changed program. It assumes no ceiling that the model's conditions implied."""
        terms, constant = self.objective or Objective(self.model.program.objective, 0)
        return Program(
            objective=terms,
            floors=[variable.low for variable in self.all_variables],
            ceilings=[variable.high for variable in self.all_variables],
            integers=[variable.integer for variable in self.all_variables],
            rows=[row for condition in self.all_conditions for row in condition.rows()],
            constant=constant,
        )

    def to_json(self) -> dict[str, object]:
        """The changes as a document states them, by name."""

        def written(terms: Terms) -> dict[str, str]:
            return {self.all_variables[j].name: str(weight) for j, weight in terms.items()}

        def end(value: End) -> str | None:
            return None if value is None else str(value)

        objective = None
        if self.objective is not None:
            terms, constant = self.objective
            objective = {"terms": written(terms), "constant": str(constant)}
        return {
            "variables": [
                {"name": name, "low": end(low), "high": end(high), "integer": integer}
                for name, low, high, integer in self.variables.values()
            ],
            "dropped": [self.model.row_names[row] for row in self.dropped],
            "added": [
                {"name": name, "terms": written(terms), "sense": sense, "limit": str(limit)}
                for name, terms, sense, limit in self.added
            ],
            "objective": objective,
        }

    def __str__(self) -> str:
        new = [self.variables[j].name for j in self.variables if j >= self.model.size]
        altered = [self.variables[j].name for j in self.variables if j < self.model.size]
        lists = {
            "dropped": [self.model.row_names[row] for row in self.dropped],
            "added": [condition.name for condition in self.added],
            "new variables": new,
            "changed variables": altered,
        }
        parts = [f"{title} {_briefly(found)}" for title, found in lists.items() if found]
        if self.objective is not None:
            parts.append("a new objective")
        return "; ".join(parts) or "none"

    def __repr__(self) -> str:
        return f"Changes({self})"


_MOST_LISTED = 3


def _briefly(full_names: list[str]) -> str:
    """A few names as they are, and more by their families."""
    if len(full_names) <= _MOST_LISTED:
        return ", ".join(full_names)
    families = Counter(map(names.family, full_names))
    if len(families) > _MOST_LISTED:
        return f"{', '.join(full_names[:_MOST_LISTED])} and {len(full_names) - _MOST_LISTED} more"
    return ", ".join(f"{family} ({count})" for family, count in families.items())
