"""The certificate of a changed program: whatever is altered in it, no false claim is accepted."""

import copy
import json
import operator
import random
import re
from fractions import Fraction
from itertools import islice
from pathlib import Path

import pulp
import pytest
from highspy import HighsModelStatus

import switchbound as sb

SAMPLES = Path(__file__).parents[2] / "samples" / "1"
BOUNDED, INFEASIBLE, UNBOUNDED = (
    json.loads((SAMPLES / f"changed-program{ending}.json").read_text())
    for ending in ("", "-infeasible", "-unbounded")
)
COMPARISONS = {"<=": operator.le, ">=": operator.ge, "==": operator.eq}
JUNK = [None, True, False, "0", "-1", "1/2", "7", 0, 3, [], {}, "<=", ">=", "==", "s(0)", "s(1)"]
JUNK += ["condition_1(0)", "condition_1(1)", "infeasible", "unbounded", "tight", "1/4", 0.5]


def with_changes(document, **changes):
    return document | {"changes": document["changes"] | changes}


def test_the_verdict_counts_the_changes_and_disclaims_runs():
    assert sb.verify_document(BOUNDED).detail == (
        "23/2 <= optimum <= 23/2 for a changed program, which says nothing about runs: the cps ILP "
        "on 3 nodes at lambda = 2/5, with 1 condition(s) dropped, 2 added, 2 variable(s) new or "
        "changed, a new objective"
    )
    assert sb.verify_document(INFEASIBLE).detail.startswith("there is no solution")
    assert sb.verify_document(UNBOUNDED).detail.startswith("the objective is unbounded")


REAL = {"name": "s(1)", "low": "0", "high": None, "integer": False}
CAPPED = {"name": "s(1)", "low": "0", "high": "9", "integer": True}
NO_MULTIPLIERS = [{"dual": []}]


@pytest.mark.parametrize(
    ("document", "reason"),
    [
        (BOUNDED | {"claim": {"value": "23/2", "upper": "11"}}, "the evidence gives 23/2"),
        (BOUNDED | {"claim": BOUNDED["claim"] | {"switches": "1"}}, "exactly the keys"),
        (BOUNDED | {"claim": {"status": "infeasible"}}, "a leaf that is not infeasible"),
        (BOUNDED | {"claim": {"status": "optimal"}}, "not one of"),
        (BOUNDED | {"tree": NO_MULTIPLIERS}, "no end to charge"),
        (BOUNDED | {"tree": [{"branch": [7, 0]}, *NO_MULTIPLIERS * 2]}, "an integer variable"),
        (BOUNDED | {"tree": [{"branch": [0, "1/2"]}, *NO_MULTIPLIERS * 2]}, "not an integer"),
        (BOUNDED | {"solution": [*BOUNDED["solution"][:-1], "2"]}, "breaks row"),
        (BOUNDED | {"solution": [*BOUNDED["solution"][:-1], "0"]}, "breaks row"),
        (with_changes(BOUNDED, renamed=[]), "exactly the keys"),
        (with_changes(BOUNDED, dropped=["condition_2(9)"]), "no condition 'condition_2(9)'"),
        (with_changes(BOUNDED, dropped=["condition_2(1)"] * 2), "dropped twice"),
        (with_changes(BOUNDED, variables=[]), "no variable 'y'"),
        (with_changes(INFEASIBLE, variables=[REAL]), "an integer variable"),
        (with_changes(INFEASIBLE, variables=[CAPPED] * 2), "changed twice"),
        (INFEASIBLE | {"tree": [{"infeasible": []}]}, "not proved to be"),
        (INFEASIBLE | {"tree": INFEASIBLE["tree"][:-1]}, "leaves a case open"),
        (with_changes(UNBOUNDED, dropped=[]), "the ray breaks row"),
        (with_changes(UNBOUNDED, variables=[CAPPED]), "the ray leaves the range"),
        (UNBOUNDED | {"ray": ["0"] * 4}, "does not raise"),
        (UNBOUNDED | {"ray": ["1", "1", "1/3", "0"]}, "the ray is not integral"),
        (UNBOUNDED | {"solution": ["0", "9", "0", "0"]}, "the solution breaks row"),
    ],
)
def test_a_fault_is_named(document, reason):
    verdict = sb.verify_document(document)
    assert not verdict.valid
    assert reason in verdict.reason


def test_the_ceilings_of_the_model_prove_nothing_here():
    """With no multipliers, a bound of the model rests on its ceilings alone."""
    model = sb.bound("path:2", "1/3").document()
    by_ceilings = model | {"tree": NO_MULTIPLIERS, "claim": {"value": "6", "upper": "12"}}
    assert sb.verify_document(by_ceilings).valid
    changed = by_ceilings | {"kind": "changed-program", "changes": UNBOUNDED["changes"]}
    assert not sb.verify_document(changed).valid


def test_a_bound_is_not_rounded_down_where_a_real_variable_counts():
    changed = sb.program("path:2", "2/5")
    changed.s[0].cat = pulp.LpContinuous
    document = changed.solve(prove=True).document()
    assert document["claim"]["upper"] == "9/2"
    forged = document | {"solution": ["0"] * 4, "claim": {"value": "0", "upper": "4"}}
    assert "the evidence gives 9/2" in sb.verify_document(forged).reason


def as_pulp(document):
    """The stated changes, made to the PuLP problem. This shares nothing with the checker."""
    graph = sb.Graph.from_pairs(document["nodes"], document["edges"])
    lp = not document["integer"]
    changed = sb.program(graph, document["lambda"], model=document["model"], lp=lp)
    problem = changed.problem
    changes = document["changes"]
    named = {v.name: v for v in (*changed.s.values(), *changed.c.values())}

    def number(text):
        return None if text is None else float(Fraction(text))

    def expression(terms):
        return pulp.lpSum(number(weight) * named[name] for name, weight in terms.items())

    for entry in changes["variables"]:
        if entry["name"] not in named:
            named[entry["name"]] = problem.add_variable(f"new_{len(named)}")
        variable = named[entry["name"]]
        variable.bounds(number(entry["low"]), number(entry["high"]))
        variable.cat = pulp.LpInteger if entry["integer"] else pulp.LpContinuous
    for name in changes["dropped"]:
        if problem.get_constraint_by_name(name) is not None:  # else it is an isolated node's
            changed.drop(name)
    for entry in changes["added"]:
        problem += COMPARISONS[entry["sense"]](expression(entry["terms"]), number(entry["limit"]))
    if changes["objective"] is not None:
        objective = changes["objective"]
        problem.setObjective(expression(objective["terms"]) + number(objective["constant"]))
    return problem


def assert_true(document):
    problem = as_pulp(document)
    problem.solve(pulp.HiGHS(msg=False, gapRel=0, presolve="off"))
    status = problem.solverModel.getModelStatus()
    claim = document["claim"]
    if claim.get("status") == "infeasible":
        assert status == HighsModelStatus.kInfeasible
    elif claim.get("status") == "unbounded":
        assert status in (HighsModelStatus.kUnbounded, HighsModelStatus.kUnboundedOrInfeasible)
    else:
        assert status == HighsModelStatus.kOptimal
        optimum = problem.objective.valueOrDefault()
        assert Fraction(claim["value"]) - 1e-6 <= optimum <= Fraction(claim["upper"]) + 1e-6


def alter(holder, rng):
    """Change one place: nudge, copy, drop or replace the value there."""
    key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
    value = holder[key]
    way = rng.choice(["nudge", "nudge", "copy", "drop", "replace"])
    if isinstance(value, dict | list) and value and rng.random() < 0.9:
        alter(value, rng)
    elif way == "nudge" and type(value) is bool:
        holder[key] = not value
    elif way == "nudge" and type(value) is int:
        holder[key] += rng.choice([-1, 1])
    elif way == "nudge" and re.fullmatch(r"-?\d+(/\d+)?", str(value)):
        holder[key] = str(Fraction(value) + rng.choice([-1, 1, Fraction(1, 2)]))
    elif way == "copy" and isinstance(holder, list):
        holder.insert(key, copy.deepcopy(rng.choice(holder)))
    elif way == "drop":
        del holder[key]
    else:
        holder[key] = copy.deepcopy(rng.choice(JUNK))


def with_fitting_claim(document):
    """A forger claims whatever the checker says that the evidence gives."""
    for _ in ("value", "upper"):
        reason = sb.verify_document(document).reason or ""
        if found := re.fullmatch(r"the claim has (\w+) = .*, but the evidence gives (\S+)", reason):
            document["claim"][found[1]] = found[2]
    return document


def altered(sample, rng):
    document = copy.deepcopy(sample)
    for _ in range(rng.choice([1, 1, 2])):
        changes = document.get("changes")
        in_changes = isinstance(changes, dict) and changes and rng.random() < 0.5
        alter(changes if in_changes else document, rng)
    return with_fitting_claim(document)


@pytest.mark.parametrize("wanted", [10, pytest.param(40, marks=pytest.mark.slow)])
@pytest.mark.parametrize("sample", [BOUNDED, INFEASIBLE, UNBOUNDED], ids=["value", "empty", "ray"])
def test_an_altered_document_is_rejected_or_still_true(sample, wanted):
    """Most are rejected, so documents are drawn until enough of them have been accepted."""
    rng = random.Random(wanted)
    documents = (altered(sample, rng) for _ in range(200 * wanted))
    accepted = (one for one in documents if one != sample and sb.verify_document(one).valid)
    survivors = list(islice(accepted, wanted))
    assert len(survivors) == wanted
    for document in survivors:
        assert_true(document)


def with_a_row(weights, tree):
    """A program on new variables from 0 to 1, whose only row has these weights."""
    names = [f"x{j}" for j in range(len(weights))]
    changes = {
        "variables": [{"name": name, "low": "0", "high": "1", "integer": True} for name in names],
        "dropped": [],
        "added": [
            {
                "name": "a",
                "terms": dict(zip(names, weights, strict=True)),
                "sense": ">=",
                "limit": 0,
            }
        ],
        "objective": None,
    }
    evidence = {"claim": {"value": "0", "upper": "0"}, "solution": [0] * len(names), "tree": tree}
    return BOUNDED | {"nodes": [], "edges": [], "changes": changes} | evidence


@pytest.mark.parametrize(
    ("weight", "tree"),
    [
        (f"{10**3000 + 1}/{7**700}", [{"dual": [[0, 1]] * 40_000}]),
        (f"{10**3000 + 1}/{7**700}", [{"dual": [[0, 1]]}] * 40_000),
        ("1", [{"dual": [[0, str(10**3900)]] + [[0, 1]] * 120_000}]),
        ("1", [{"branch": [0, str(10**3900)]}, {"dual": [[0, 1]] * 40_000}]),
    ],
    ids=["one leaf", "many leaves", "a long multiplier", "a long range"],
)
def test_work_is_counted_by_the_length_of_the_numbers(weight, tree):
    assert "steps to check" in sb.verify_document(with_a_row([weight] * 100, tree)).detail


def test_the_row_of_an_isolated_node_has_the_threshold_1():
    freed = [{"name": "s(a)", "low": "0", "high": "3", "integer": True}]
    changes = {"variables": freed, "dropped": [], "added": [], "objective": None}
    document = BOUNDED | {"model": "tight", "nodes": ["a"], "edges": [], "changes": changes}
    document |= {"claim": {"value": "0", "upper": "0"}, "tree": [{"dual": [[0, "1"]]}]}
    assert sb.verify_document(document | {"solution": ["0"]})
    assert "breaks row 0" in sb.verify_document(document | {"solution": ["1"]}).detail
