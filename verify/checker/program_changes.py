"""Applying the changes that a document states to its model. See docs/certificates.md."""

import re

from . import fields
from .fields import Document, Rejected, exact, listed, require, show
from .program_proofs import common_denominator
from .programs import Key, Model, Number, Program, Terms

_LONGEST_TAG = 30


def _tag(label: str, index: int) -> str:
    """What stands for a node within a name."""
    simple = re.sub(r"[^A-Za-z0-9_]+", "_", label)[:_LONGEST_TAG]
    return label if simple == label else f"{simple}.{index}"


def _object(value: object, name: str, *keys: str) -> Document:
    """An object with exactly these keys. A further key would be a change that nobody applied."""
    if not isinstance(value, dict) or set(value) != set(keys):
        raise Rejected(f"{name} must have exactly the keys {', '.join(keys)}")
    return value


def _name(value: object) -> str:
    if type(value) is not str:
        raise Rejected(f"the name {show(value)} is not text")
    return value


class ChangedProgram:
    """``program`` is the model with the changes, and ``summary`` counts them.

    It has none of the ceilings that the model's conditions imply, since those may be gone.
    """

    def __init__(self, model: Model) -> None:
        stated = fields.field(model.document, "changes")
        changes = _object(stated, "changes", "variables", "dropped", "added", "objective")
        self._model = model
        self._tags = [_tag(str(label), v) for v, label in enumerate(model.document["nodes"])]
        self._column_of: dict[str, int] = {}
        self._numbers: list[Number] = []
        self.program: Program = model.empty_program()

        self._set_variables(listed(changes["variables"], "the changed variables"))
        self._keep_conditions(listed(changes["dropped"], "the dropped conditions"))
        for condition in listed(changes["added"], "the added conditions"):
            self._add_condition(condition)
        if changes["objective"] is not None:
            objective = _object(changes["objective"], "the objective", "terms", "constant")
            self.program.objective = self._terms(objective["terms"])
            self.program.constant = self._number(objective["constant"])
        self.program.rescale(common_denominator(self._numbers))

        self.summary = (
            f"{len(changes['dropped'])} condition(s) dropped, {len(changes['added'])} added, "
            f"{len(changes['variables'])} variable(s) new or changed, "
            f"{'the same' if changes['objective'] is None else 'a new'} objective"
        )

    def _name_of(self, key: Key) -> str:
        family, places = key
        parts = map(str, places) if family == "cut" else (self._tags[v] for v in places)
        return f"{family}({','.join(parts)})"

    def _number(self, value: object) -> Number:
        number = exact(value, "a number in the changes")
        self._numbers.append(number)
        return number

    def _set_variables(self, changed: list[object]) -> None:
        program = self.program
        for key, ceiling, _ in self._model.variables():
            self._column_of[self._name_of(key)] = len(program.ranges)
            program.ranges.append((0, ceiling))
            program.integers.append(self._model.integer)
        seen = set()
        for entry in changed:
            variable = _object(entry, "a variable", "name", "low", "high", "integer")
            name = _name(variable["name"])
            require(name not in seen, f"the variable {show(name)} is changed twice")
            seen.add(name)
            if name not in self._column_of:
                self._column_of[name] = len(program.ranges)
                program.ranges.append((None, None))
                program.integers.append(False)
            j = self._column_of[name]
            low = None if variable["low"] is None else self._number(variable["low"])
            high = None if variable["high"] is None else self._number(variable["high"])
            program.ranges[j] = (low, high)
            program.integers[j] = fields.choice(variable, "integer", True, False)

    def _keep_conditions(self, dropped: list[object]) -> None:
        to_drop = set(map(_name, dropped))
        require(len(to_drop) == len(dropped), "a condition is dropped twice")
        for key, terms, limit in self._model.conditions():
            name = self._name_of(key)
            if name in to_drop:
                to_drop.remove(name)
            else:
                self.program.add(terms, limit)
        if to_drop:
            raise Rejected(f"the model has no condition {show(min(to_drop))} to drop")

    def _add_condition(self, entry: object) -> None:
        condition = _object(entry, "an added condition", "name", "terms", "sense", "limit")
        _name(condition["name"])
        sense = fields.choice(condition, "sense", "<=", ">=", "==")
        terms = self._terms(condition["terms"])
        limit = self._number(condition["limit"])
        if sense in ("<=", "=="):
            self.program.add(terms, limit)
        if sense in (">=", "=="):
            self.program.add({j: -weight for j, weight in terms.items()}, -limit)

    def _terms(self, stated: object) -> Terms:
        if not isinstance(stated, dict):
            raise Rejected("terms must be an object from names to weights")
        terms = {}
        for name, weight in stated.items():
            require(name in self._column_of, f"there is no variable {show(name)}")
            terms[self._column_of[name]] = self._number(weight)
        return terms
