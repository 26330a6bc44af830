"""Reading a PuLP problem as its user left it, to find how it differs from its model."""

import math
import re
from collections.abc import Iterable, Sequence

import pulp
from pulp import LpAffineExpression, LpConstraint, LpProblem, LpVariable

from ..model.cps import Amount
from ..support.errors import InputError, LimitError, quote
from .certificates.program import End, common_denominator
from .changes import Changes, Condition, Objective, Sense, Terms, Variable, own_variables
from .floats import exact_number
from .models import Model

_SENSES: dict[int, Sense] = {
    pulp.LpConstraintLE: "<=",
    pulp.LpConstraintGE: ">=",
    pulp.LpConstraintEQ: "==",
}
_PULPS_OWN_NAME = re.compile(r"_C\d+")
_PLACEHOLDER = "__dummy"  # PuLP's writers and solvers leave this variable behind, fixed at 0


def _meant(value: object, original: Amount | None, place: str) -> Amount:
    """A float that the model gave to PuLP keeps the exact value that it came from."""
    if original is not None and isinstance(value, float) and value == float(original):
        return original
    return exact_number(value, place)


class ChangeFinder:
    """The changes in a problem, and its PuLP ``variables`` in the order of the changed program.

    Variables are told apart by identity, since PuLP gives ``a-b`` and ``a b`` the same name.
    """

    def __init__(
        self, problem: LpProblem, model: Model, integer: bool, own: Sequence[LpVariable]
    ) -> None:
        _require_readable(problem)
        self._model = model
        self.variables = list(own)
        self._column_of = {hash(variable): j for j, variable in enumerate(own)}
        for variable in problem.variables():
            if hash(variable) not in self._column_of and variable.name != _PLACEHOLDER:
                self._column_of[hash(variable)] = len(self.variables)
                self.variables.append(variable)

        dropped, added = self._conditions(problem.constraints())
        objective = self._objective(problem.objective)
        self.changes = Changes(model, integer, self._variables(integer), dropped, added, objective)
        if not common_denominator(_numbers(self.changes)):
            raise LimitError("the changes have a common denominator above the limit of 10^600")

    def _variables(self, integer: bool) -> dict[int, Variable]:
        own = own_variables(self._model, integer)
        taken = set(self._model.variable_names)
        changed = {}
        for j, variable in enumerate(self.variables):
            if j < len(own):
                found = _read_variable(variable, own[j].name)
                if found != own[j]:
                    changed[j] = found
                continue
            name = variable.name or "unnamed"
            while name in taken:
                name += f".{j}"
            taken.add(name)
            changed[j] = _read_variable(variable, name)
        return changed

    def _conditions(self, constraints: Iterable[LpConstraint]) -> tuple[list[int], list[Condition]]:
        model = self._model
        own = map(Condition.of, model.row_names, model.program.rows)
        missing = {condition.name: condition for condition in own if condition.terms}
        added: list[Condition] = []
        for constraint in constraints:
            is_named = constraint.name and not _PULPS_OWN_NAME.fullmatch(constraint.name)
            name = constraint.name if is_named else f"unnamed({len(added)})"
            original = missing.get(name)
            condition = self._read_condition(constraint, name, original)
            if condition == original:
                del missing[name]
            elif condition.terms or any(row.limit < 0 for row in condition.rows()):
                added.append(condition)  # and else it says 0 ≤ 0, or as little
        return [i for i, name in enumerate(model.row_names) if name in missing], added

    def _read_condition(
        self, constraint: LpConstraint, name: str, original: Condition | None
    ) -> Condition:
        place = f"the condition {quote(name)}"
        terms = self._terms(constraint, original.terms if original else {}, place)
        limit = _meant(-constraint.constant, original.limit if original else None, place)
        return Condition(name, terms, _SENSES[constraint.sense], limit)

    def _objective(self, given: LpAffineExpression | LpVariable | None) -> Objective | None:
        # It may be one variable, or missing. lpSum would turn an exact constant into a float.
        expression = given if isinstance(given, LpAffineExpression) else pulp.lpSum([given])
        terms = self._terms(expression, {}, "the objective")
        objective = Objective(terms, exact_number(expression.constant, "the objective"))
        return None if objective == Objective(self._model.program.objective, 0) else objective

    def _terms(
        self, expression: LpAffineExpression | LpConstraint, original: Terms, place: str
    ) -> Terms:
        terms = {}
        for variable, weight in expression.items():
            if weight != 0 and variable.name != _PLACEHOLDER:
                j = self._column_of[hash(variable)]
                terms[j] = _meant(weight, original.get(j), place)
        return terms


def _require_readable(problem: LpProblem) -> None:
    if problem.sense != pulp.LpMaximize:
        raise InputError("the problem must maximise: to minimise an objective, negate it")
    has_sets = problem.has_sos() if hasattr(problem, "has_sos") else problem.sos1 or problem.sos2
    if has_sets:
        raise InputError("special ordered sets are not supported: use binary variables instead")


def _read_variable(variable: LpVariable, name: str) -> Variable:
    place = f"the variable {quote(name)}"
    if variable.cat not in (pulp.LpInteger, pulp.LpContinuous, pulp.LpBinary):
        raise InputError(
            f"{place} has cat={quote(variable.cat)}: choose from Integer, Continuous, Binary"
        )

    def end(value: object, infinity: float) -> End:
        return None if value is None or value == infinity else exact_number(value, place)

    low = end(variable.lowBound, -math.inf)
    high = end(variable.upBound, math.inf)
    if variable.cat == pulp.LpBinary:  # PuLP 3.3 leaves the ends as they were
        low = 0 if low is None else max(low, 0)
        high = 1 if high is None else min(high, 1)
    return Variable(name, low, high, variable.cat != pulp.LpContinuous)


def _numbers(changes: Changes) -> Iterable[Amount]:
    for variable in changes.variables.values():
        yield from (end for end in (variable.low, variable.high) if end is not None)
    for condition in changes.added:
        yield from (*condition.terms.values(), condition.limit)
    if changes.objective is not None:
        yield from (*changes.objective.terms.values(), changes.objective.constant)
