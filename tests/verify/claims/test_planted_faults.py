"""The claims notice a wrong model: no fault in a formula that they speak of survives them.

A fault is noticed if a claim no longer passes, which includes a crash and an endless loop.
"""

import pytest
from verify.claims.planting import (
    Endless,
    cpu_limit,
    definition,
    function_named,
    planted,
    small_faults,
    with_text_replaced,
)

from switchbound.verify.claims.registry import all_claims
from switchbound.verify.claims.suite import run_claim

CLAIMS = {claim.id: claim for claim in all_claims()}
CPU_SECONDS = 2  # each claim needs well under one

# For each module, its formulas, and the claims that must notice a fault in them, quickest first.
FORMULAS = {
    "model.rule": {
        "Rule.threshold": "rule-thresholds E7",
        "Rule.waste": "rule-waste rule-thresholds",
        "Rule.spare": "rule-waste",
    },
    "model.cps": {
        "Cost.of": "cps-definition programs-match-definitions",
        "Cost.removed": "programs-match-definitions",
        "Cost.half_gap": "cps-definition",
        "NodeFlow.c_in": "cps-definition",
        "NodeFlow.c_out": "cps-definition",
        "NodeFlow.sides": "cps-definition",
        "NodeFlow._fullest_output": "cps-definition",
        "NodeFlow.violations": "cps-definition",
        "CPS.nodes": "cps-definition",
        "check_relaxed_cps": "cps-definition",
        "cps_of_run": "run-gives-cps",
    },
    "model.relaxed": {
        "RelaxedCPS.base": "cps-definition",
        "RelaxedCPS.normal_form": "cycle-cancelling",
        "relaxation": "E14",
        "cancel_cycles": "cycle-cancelling",
        "sources": "dipartitions-reachable",
        "is_dipartition": "dipartitions-reachable",
        "dipartitions": "dipartitions-reachable",
        "dicut": "dipartitions-reachable",
    },
    "model.exponent": {
        "objective": "potential-inequality",
        "h": "f-one-third f-hat",
        "_is_root": "f-one-third",
        "rates": "f-one-third",
    },
    "model.potential": {
        "_total": "potential-definition",
        "compare_potential": "potential-equality potential-definition",
    },
    "model.responsibility": {
        "truncation_level": "subtraction-truncation E6",
        "effects": "subtraction-truncation E6",
        "degree_class": "redistribution",
        "responsibilities": "E6 redistribution",
    },
    "model.upper_bound": {
        "delta": "good-pairs explicit-bound",
        "sharp_growth": "good-pairs",
        "epsilon_growth": "explicit-bound",
        "set_bound": "explicit-bound",
        "responsibility_factor": "degree-class-lemma",
        "degree_class_bound": "degree-class-lemma",
        "bound_from_degrees": "explicit-bound upper-bound-theorem",
        "_papers_bound": "upper-bound-theorem",
    },
    "model.sequences": {
        "Pair.of": "E19",
        "Pair.b": "sequence-examples",
        "Pair.bracket": "sequence-examples",
        "Pair.inverted": "sequence-examples",
        "Pair.occurrences": "occurrence-formula",
        "Pair.most": "occurrence-formula",
        "Pair.brackets_within": "occurrence-formula",
        "Pair.present": "sequence-examples",
        "Pair.leads": "E11 occurrence-formula",
        "Pair.contradictions": "E11",
        "Pair.is_contradiction_free": "contradiction-closed-form",
        "Pair.is_partitionable": "partition-closed-form",
        "Pair.is_shiftable": "shift-closed-form",
        "Pair.middle_block": "partition-closed-form",
        "Pair.shifted_runs": "level-schedule",
        "Pair.late": "level-schedule",
        "admissible_pairs": "E19",
    },
    "constructions.plans.classes": {
        "up_degree": "degree-rounding",
        "stack_sizes": "pseudo-levels",
    },
    "constructions.families": {
        "contracting_length": "words-contract",
        "drift": "drift-bound",
        "Family.control_rate": "control-degree",
        "Family.relay_rate": "E9",
        "Family.relays": "chains-never-overflow",
        "Family.factor": "exponent-limit",
        "Family.exponent": "exponent-limit relay-construction",
    },
    "lp.models": {
        "Cut.edges": "tight-cuts",
        "Cut.max_cut": "tight-cuts",
        "Model.base": "programs-match-definitions",
        "Model.supplies": "programs-match-definitions",
        "Model.first_conflicts": "programs-match-definitions",
        "Model.program": "programs-match-definitions",
        "Model._condition_1": "programs-match-definitions",
        "Model._condition_1r": "programs-match-definitions",
        "Model._condition_2": "programs-match-definitions",
        "Model._base": "programs-match-definitions",
        "Model._threshold": "programs-match-definitions",
        "Model._loss": "programs-match-definitions",
    },
}
WITNESSES = {
    f"{module}:{name}": claims
    for module, functions in FORMULAS.items()
    for name, claims in functions.items()
}
# Any choice of sets gives a true bound, so only a fault that breaks the premises can be noticed.
CHOICES = dict.fromkeys(
    ["model.upper_bound:_by_close_degrees", "model.upper_bound:_best_sets"], "explicit-bound"
)

# Changes that are no faults, since the function still meets its definition. Each is given by a
# piece of its changed line, with the reason.
HARMLESS = {
    "cancel_cycles": {"value >= 0": "A CPS drops the arcs that carry 0."},
    "_is_root": {"/ x * x.numerator": "f is rational only where it is 1/3, with the numerator 1."},
    "compare_potential": {
        "f.upper or": "f is a point only where it is 1/3.",
        "difference >= 0": "A difference of 0 has returned before.",
    },
    "effects": {"c >= level": "An output at the level loses 0."},
    "delta": {"(1 + lam) < 1": "Equality needs an irrational λ."},
    "Pair.of": {"numerator - ratio": "A sum and a difference have the same parity."},
    "Pair.brackets_within": {"self.q * self.p": "The downward search only starts higher."},
    "Pair.leads": {
        "counts + fewest": "Only the differences within a bracket count.",
        "fewest, -2": "Any negative number marks an absence.",
        "max() + 2": "No number has the extra height.",
    },
    "admissible_pairs": {"(q + p) // 2": "That is q − b, which has the same gcd with q."},
    "drift": {
        "(1, 1, b + 1)": "The phase 1 with a miss is never behind the phase 0 without.",
        "(0, 2, b + 1)": "It gave the same drift at every depth, for all pairs with q ≤ 200.",
    },
    "Family.relays": {"q >= MAX_COUNTED_Q": "Either number of relays is enough at that q."},
    "Model.base": {"else 1": "It only raises a ceiling."},
    "Model.program": {
        "ceilings += [2]": "z = 2 is stricter than z = 1 in every row but a ceiling."
    },
    "Model._base": {"min(1, ": "It differs only where s cannot pass the base, and z = 0 will do."},
}

# Larger faults than one operator: the function, the text and what takes its place.
BLUNDERS = {
    "half the sharp exponent": (
        "model.upper_bound:sharp_growth",
        "exponent.f_enclosure(lam)",
        "Enclosure(*(end / 2 for end in exponent.f_enclosure(lam)))",
    ),
    "the relays' exponent as the sharp one": (
        "model.upper_bound:sharp_growth",
        "f_enclosure(lam)",
        "f_enclosure(lam, relays=True)",
    ),
    "no ε in the exponent": ("model.upper_bound:epsilon_growth", "lam - epsilon", "lam"),
    "f² as the exponent of a set": (
        "model.upper_bound:set_bound",
        "power.ball()",
        "power.ball() ** 2",
    ),
    "twice the paper's exponent": (
        "model.upper_bound:degree_class_bound",
        "f.ball()",
        "(2 * f.ball())",
    ),
    "half the paper's exponent": (
        "model.upper_bound:degree_class_bound",
        "f.ball()",
        "(f.ball() / 2)",
    ),
    "no responsibility factor": (
        "model.upper_bound:degree_class_bound",
        "responsibility_factor(lam)",
        "1",
    ),
    "no base nodes in the sum": ("model.upper_bound:_papers_bound", "classes.total() * s0", "0"),
    "a group's greatest degree as its least": (
        "model.upper_bound:_by_close_degrees",
        "count, sets[-1].least_degree)",
        "count, degree)",
    ),
    "a set's greatest degree as its least": (
        "model.upper_bound:_best_sets",
        "groups[start].least_degree",
        "groups[end - 1].least_degree",
    ),
    "a group left out": ("model.upper_bound:_best_sets", "size += groups", "size = groups"),
    "the potential c^f": ("model.potential:_total", "1 / exponent", "exponent"),
    "too much passed on": ("model.responsibility:effects", "(1 - lam) / (1 + lam)", "1 - lam"),
    "the printed subtraction": ("model.responsibility:effects", "if clamp", "if False"),
}


def all_pass(claims):
    return all(run_claim(CLAIMS[name]).passed for name in claims.split())


def is_noticed(function, faulty, claims):
    try:
        with planted(function, faulty), cpu_limit(CPU_SECONDS):
            return not all_pass(claims)
    except Endless:
        return True


def require_sound(function, claims):
    """Planted without a fault, the function passes. So it is the fault that the claims notice."""
    with planted(function, definition(function)):
        assert all_pass(claims)


@pytest.mark.parametrize("blunder", BLUNDERS)
def test_no_blunder_survives(blunder):
    name, old, new = BLUNDERS[blunder]
    function = function_named(name)
    claims = (WITNESSES | CHOICES)[name]
    require_sound(function, claims)
    with planted(function, with_text_replaced(function, old, new)):
        statuses = (run_claim(CLAIMS[claim]).status for claim in claims.split())
        assert "failed" in statuses


@pytest.mark.slow
@pytest.mark.parametrize("name", WITNESSES)
def test_no_small_fault_survives(name):
    function = function_named(name)
    claims = WITNESSES[name]
    require_sound(function, claims)
    faults = list(small_faults(function))
    assert faults, "the formula has moved out of this function"
    for piece in HARMLESS.get(function.__qualname__, ()):
        others = [(line, faulty) for line, faulty in faults if piece not in line]
        assert len(others) == len(faults) - 1, f"{piece!r} does not mark exactly one change"
        faults = others
    survivors = [line for line, faulty in faults if not is_noticed(function, faulty, claims)]
    assert not survivors, "\n".join(survivors)
