"""Checking the bounds on a program's optimum: a solution below, and a tree of proofs above."""

from decimal import ROUND_CEILING, ROUND_FLOOR

from . import fields, networks
from .fields import Document, exact, field, require
from .program_changes import ChangedProgram
from .program_proofs import require_ray, solution_value, tree_bound
from .programs import Model, Program

_KEYS = (*networks.KEYS, "model", "integer", "solution", "tree")


def check_bound(document: Document) -> str:
    """What a ``bound`` document proves about its model."""
    if fields.is_second_format(document):
        fields.only_keys(document, "a bound", *_KEYS)
    model = Model(document)
    return f"{_interval(document, model.program())} for {_described(model)}"


def check_changed_program(document: Document) -> str:
    """What a ``changed-program`` document proves: an interval, or that there is no optimum."""
    if fields.is_second_format(document):
        fields.only_keys(document, "a changed program", *_KEYS, "changes", "ray")
    model = Model(document)
    changed = ChangedProgram(model)
    claim = field(document, "claim")
    if isinstance(claim, dict) and "status" in claim:
        finding = _no_optimum(document, changed.program)
    else:
        finding = _interval(document, changed.program)
    return (
        f"{finding} for a changed program, which says nothing about runs: "
        f"{_described(model)}, with {changed.summary}"
    )


def _interval(document: Document, program: Program) -> str:
    value, upper = fields.claim(document, "value", "upper")
    fields.same("value", value, solution_value(program, field(document, "solution")))
    fields.same("upper", upper, tree_bound(program, field(document, "tree")))
    low = fields.decimal(exact(value, "value"), ROUND_FLOOR)
    high = fields.decimal(exact(upper, "upper"), ROUND_CEILING)
    return f"{low} <= optimum <= {high}"


def _no_optimum(document: Document, program: Program) -> str:
    fields.claim(document, "status")
    if fields.choice(document["claim"], "status", "infeasible", "unbounded") == "infeasible":
        bound = tree_bound(program, field(document, "tree"))
        require(bound is None, "the tree has a leaf that is not infeasible")
        return "there is no solution"
    solution_value(program, field(document, "solution"))
    require_ray(program, field(document, "ray"))
    return "the objective is unbounded"


def _described(model: Model) -> str:
    words = f"the {model.name} {'ILP' if model.integer else 'LP'}"
    if model.name == "relaxed":
        words += f" with s0 = {model.base + 1}"
    if model.name == "cuts":
        words += f" with {len(model.document['cuts'])} cut(s)"
    if model.counts_removals and "colours" in model.document:
        words += f" for {model.document['process']} runs from the given colouring"
    return f"{words} on {len(model.nodes)} nodes {networks.setting(model.document)}"
