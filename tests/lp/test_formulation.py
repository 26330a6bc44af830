"""The models are stated three times: in PuLP, as exact rows, and in the checker. They agree."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pulp
import pytest

import switchbound as sb
from switchbound.lp.certificates.tree import Tree
from switchbound.lp.certified_optimum import Bound
from switchbound.lp.changes import own_variables
from switchbound.lp.formulation import Formulation
from switchbound.lp.models import Cut, Model
from switchbound.model.network import Network
from switchbound.verify.checker import programs

LAMBDAS = ["1/3", "0.37", "basic", "0." + "123456789" * 4]
COLOURS = np.array([0, 1, 1, 0, 1, 0, 0])
CUTS = [Cut("clique", (0, 1, 2)), Cut("cycle", (0, 1, 2, 3, 4))]
OPTIONS = {
    "cps": {"name": "cps"},
    "relaxed": {"name": "relaxed", "s0": 3},
    "relaxed without base": {"name": "relaxed", "s0": 1},
    "tight": {"name": "tight"},
    "tight from colours": {"name": "tight", "colours": COLOURS, "process": "minority"},
    "cuts": {"name": "cuts", "cuts": CUTS, "colours": COLOURS},
}


@pytest.fixture(params=OPTIONS)
def models(request):
    """On a graph with a triangle, a 5-cycle, a leaf, an isolated node and awkward labels."""
    graph = nx.cycle_graph(["a-b", "a b", "a_b", "", 7])
    graph.add_edges_from([("a-b", "a_b"), (7, "é" * 50)])
    graph.add_node("alone")
    options = dict(OPTIONS[request.param])
    process = options.pop("process", "majority")
    return [Model(network=Network.of(sb.graph(graph), lam, process), **options) for lam in LAMBDAS]


def terms_of(row):
    return {j: weight for j, weight in zip(row.columns, row.weights, strict=True) if weight}


def test_pulp_holds_the_exact_rows_as_floats(models):
    for model in models:
        problem = Formulation(model, integer=True).problem
        expected = [
            (name, {model.variable_names[j]: float(w) for j, w in terms_of(row).items()}, row.limit)
            for name, row in zip(model.row_names, model.program.rows, strict=True)
            if terms_of(row)
        ]
        for condition, (name, terms, limit) in zip(problem.constraints(), expected, strict=True):
            assert condition.name == name
            assert {variable.name: w for variable, w in condition.items() if w} == terms
            assert condition.sense == pulp.LpConstraintLE
            assert -condition.constant == float(limit)
        assert problem.sense == pulp.LpMaximize
        objective = {variable.name: weight for variable, weight in problem.objective.items()}
        assert objective == dict.fromkeys(model.variable_names[:7], 1)


def test_the_checker_rebuilds_the_same_program(models):
    for model in models:
        document = Bound(model, True, [], Tree({}), 0, 0, "stopped").document()
        rebuilt = programs.Model(document)
        program = rebuilt.program()
        assert program.ranges == [(0, ceiling) for ceiling in model.program.ceilings]
        own = [variable.high for variable in own_variables(model, True)]
        assert [ceiling for _, ceiling, _ in rebuilt.variables()] == own
        for row, terms, limit in zip(model.program.rows, program.rows, program.limits, strict=True):
            assert {j: Fraction(w, program.scale) for j, w in terms.items() if w} == terms_of(row)
            assert Fraction(limit, program.scale) == row.limit


def test_names_are_distinct_and_readable(models):
    model = models[0]
    names = model.variable_names + model.row_names
    assert len(set(names)) == len(names)
    assert model.variable_names[:5] == ["s(a_b.0)", "s(a_b.1)", "s(a_b)", "s()", "s(7)"]
