"""A program that the user has changed gets an exact answer, and a certificate of the changes."""

import json
import operator
import pickle
import random
import warnings
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import networkx as nx
import numpy as np
import pulp
import pytest
import z3

import switchbound as sb
from switchbound.lp.certified_optimum import NoOptimumError
from switchbound.lp.solvers import dispatch
from switchbound.lp.solvers.hint import Hint
from switchbound.render.text.bound import describe_bound

BOTH = pytest.mark.parametrize("lp", [False, True], ids=["integer", "lp"])


def accepted(answer):
    verdict = sb.verify_document(json.loads(json.dumps(answer.document())))
    assert verdict.valid, verdict.reason
    return answer


def optimum(changed, **options):
    """The proved optimum, or the proved reason why there is none."""
    try:
        answer = accepted(changed.solve(prove=True, **options))
    except NoOptimumError as error:
        return accepted(error.certificate).status
    assert answer.proved
    return answer.value


@BOTH
@pytest.mark.parametrize("model", ["cps", "relaxed", "tight", "cuts"])
@pytest.mark.parametrize("lam", ["0.37", "basic", "0." + "3" * 30])
def test_without_changes_the_answer_is_that_of_bound(lam, model, lp):
    graph = nx.cycle_graph(3)
    graph.add_node("alone")
    untouched = sb.program(graph, lam, model=model, lp=lp)
    assert not untouched.changes
    answer = accepted(untouched.solve())
    assert answer.document()["kind"] == "bound"
    assert answer.to_json() == sb.bound(graph, lam, model=model, lp=lp).to_json()


def test_variables_go_by_label_also_where_pulp_would_merge_the_names():
    changed = sb.program(nx.path_graph(["a-b", "a b", "a_b", (1, 2)]), "1/3")
    changed.problem += changed.s["a-b"] == 0
    changed.problem += changed.c["a b", "a_b"] == 2
    mine = [changed.problem.add_variable(name, 0, 1) for name in ("y-z", "y z", "s(a_b)")]
    changed.problem.setObjective(changed.s["a b"] + mine[0] - mine[1] + 2 * mine[2])
    answer = accepted(changed.solve(prove=True))
    assert answer.cps.s[0] == 0
    assert answer.cps.c[1, 2] == 2
    assert answer.value == answer.cps.s[1] + 3
    assert [variable.value() for variable in mine] == [1, 0, 1]
    assert len(answer.variables) == 4 + 6 + 3


def test_nothing_that_a_changed_program_shows_claims_anything_about_runs():
    changed = sb.program("path:4", "1/3", model="tight")
    changed.problem += pulp.lpSum(changed.s.values()) <= 1, "<b>few"
    answer = accepted(changed.solve())
    assert answer.upper == 1 < sb.worst("path:4", "1/3").lower

    document = answer.document()
    assert document["kind"] == "changed-program"
    terms = {f"s({v})": "1" for v in range(4)}
    added = {"name": "<b>few", "terms": terms, "sense": "<=", "limit": "1"}
    assert document["changes"] == {
        "variables": [],
        "dropped": [],
        "added": [added],
        "objective": None,
    }
    assert not sb.verify_document(document | {"kind": "bound"})
    text = " ".join(describe_bound(answer))
    for shown in (text, repr(answer), answer._repr_html_(), sb.verify_document(document).detail):
        assert "says nothing about runs" in shown
        assert "No run" not in shown
    assert "<b>" not in answer._repr_html_()
    title = answer.plot().axes[0].get_title()
    assert "changed" in title
    assert "switches" not in title


@BOTH
def test_the_derived_ceilings_are_not_assumed(lp):
    """The model implies s ≤ 6 on one edge, and each of these changes goes beyond that."""
    dropped = sb.program("path:2", "1/3", lp=lp)
    dropped.drop("condition_1", 0)
    dropped.problem += dropped.s[0] <= 300
    assert optimum(dropped) == 300 + 303

    edited = sb.program("path:2", "1/3", lp=lp)
    edited.conditions("condition_1(0)")[0].changeRHS(100)
    assert optimum(edited) == 303
    assert str(edited.changes) == "dropped condition_1(0); added condition_1(0)"

    widened = sb.program("path:2", "1/3", lp=lp)
    widened.c[0, 1].lowBound = -20
    widened.s[1].lowBound = -100
    widened.c[1, 0].lowBound = -100
    widened.problem.setObjective(widened.s[0] - widened.c[0, 1])
    assert z3_agrees(widened.problem, optimum(widened))
    assert widened.solve().cps.s[0] > 6


def test_an_edited_condition_keeps_its_exact_coefficients():
    lam = Fraction(1, 3) + Fraction(1, 10**30)
    changed = sb.program("path:2", lam, lp=True)
    changed.conditions("condition_1", 0)[0].changeRHS(2)
    assert optimum(changed) == 3 / lam


@BOTH
def test_a_program_without_an_optimum_comes_with_a_proof(lp, tmp_path):
    changed = sb.program("karate", "1/3", lp=lp)
    changed.problem += changed.s[0] >= 1000, "busy"
    with pytest.raises(NoOptimumError, match=r"infeasible.*added busy") as caught:
        changed.solve(out=tmp_path / "proof.json")
    assert "there is no solution" in sb.verify_file(tmp_path / "proof.json").detail
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)

    changed.drop("condition_1")
    assert optimum(changed) == "unbounded"
    changed.s[5].upBound = -1
    assert optimum(changed) == "infeasible"


@pytest.mark.parametrize(
    "conditions",
    [
        lambda s: [2 * s[0] == 2 * s[1] + 1],
        lambda s: [s[0] >= 2.0000000001, s[0] <= 2.9999999999],
        lambda s: [s[0] - s[0] >= 1],
    ],
    ids=["parity", "within the solver's tolerance", "no variable"],
)
def test_a_program_without_an_integer_solution(conditions):
    changed = sb.program("karate", "1/3")
    for condition in conditions(changed.s):
        changed.problem += condition
    assert optimum(changed) == "infeasible"


def test_an_unbounded_region_can_have_a_bounded_objective():
    """Conflicts can now circle without end, but the 2m conflicts still pay for all the waste."""
    changed = sb.program("petersen", "2/7", lp=True)
    changed.drop("condition_2")
    changed.drop("condition_3")
    assert optimum(changed) == 30 / (3 * Fraction(2, 7))


def test_free_variables_equations_and_a_constant():
    changed = sb.program("path:2", "1/3")
    mean = changed.problem.add_variable("mean")
    changed.problem += 7 * mean == -changed.s[0] - changed.s[1]
    changed.problem.setObjective(-mean - 10.5)
    assert optimum(changed) == Fraction(6, 7) - Fraction(21, 2)
    assert not changed.solve().integer


def test_a_category_can_be_changed():
    changed = sb.program("path:2", "0.4")
    changed.s[0].cat = pulp.LpContinuous
    assert optimum(changed) == Fraction(9, 2)
    changed.s[1].cat = pulp.LpBinary
    assert optimum(changed) == Fraction(7, 2)
    changed.s[1].upBound = 0
    assert optimum(changed) == Fraction(5, 2)


def test_a_number_finds_the_node_that_a_file_names_by_it(tmp_path):
    (tmp_path / "g.txt").write_text("7 8\n8 9\n")
    changed = sb.program(tmp_path / "g.txt", "1/3", format="edgelist")
    assert changed.s[7] is changed.s["7"]
    assert changed.c[7, 8] is changed.c["7", "8"]
    changed.drop("condition_3", 8, 9)
    assert str(changed.changes) == "dropped condition_3(8,9)"
    with pytest.raises(KeyError):
        changed.c[7, 9]


@pytest.mark.parametrize(("weight", "most"), [(5 / 7, 7), (Fraction(5, 7), 7), (0.71428571429, 6)])
def test_a_weight_is_not_taken_for_its_neighbour(weight, most):
    changed = sb.program("path:3", "1/10")
    changed.problem += weight * changed.s[0] <= 5
    changed.problem.setObjective(changed.s[0])
    assert optimum(changed) == most


COMPARISONS = {
    pulp.LpConstraintLE: operator.le,
    pulp.LpConstraintGE: operator.ge,
    pulp.LpConstraintEQ: operator.eq,
}
BEYOND_ANY_OPTIMUM = 10**6  # of the small programs in these tests


def z3_agrees(problem, found):
    """Whether z3 has the same answer for the PuLP problem, whose fractions must be simple."""
    context = z3.Context()
    solver = z3.Solver(ctx=context)

    def exact(number):
        return z3.RealVal(Fraction(number).limit_denominator(10**4), context)

    unknowns = {}
    for variable in problem.variables():
        kind = z3.Int if variable.cat == pulp.LpInteger else z3.Real
        unknown = unknowns[variable.name] = kind(variable.name, context)
        if variable.lowBound not in (None, -np.inf):
            solver.add(unknown >= exact(variable.lowBound))
        if variable.upBound not in (None, np.inf):
            solver.add(unknown <= exact(variable.upBound))

    def side(expression):
        terms = (exact(weight) * unknowns[variable.name] for variable, weight in expression.items())
        return sum(terms, exact(expression.constant))

    for condition in problem.constraints():
        solver.add(COMPARISONS[condition.sense](side(condition), 0))
    objective = side(problem.objective)
    if found == "infeasible":
        return solver.check() == z3.unsat
    if found == "unbounded":
        return solver.check(objective > BEYOND_ANY_OPTIMUM) == z3.sat
    best = z3.RealVal(found, context)
    return solver.check(objective == best) == z3.sat and solver.check(objective > best) == z3.unsat


def test_z3_can_disagree():
    problem = sb.program("path:2", "1/3").problem
    answers = [5, 6, 7, "infeasible", "unbounded"]
    assert [answer for answer in answers if z3_agrees(problem, answer)] == [6]


def change_at_random(changed, rng):
    problem = changed.problem
    variables = [*changed.s.values(), *changed.c.values()]
    variables.append(problem.add_variable("y", rng.choice([None, 0, -2]), rng.choice([None, 5])))

    def expression():
        chosen = rng.sample(variables, 3)
        return pulp.lpSum(rng.choice([1, 1, 2, -1, 0.5, -2 / 3]) * variable for variable in chosen)

    for _ in range(rng.randint(1, 4)):
        variable = rng.choice(variables)
        match rng.randrange(8):
            case 0:
                problem += expression() <= rng.randint(-1, 4)
            case 1:
                problem += expression() >= rng.randint(-1, 4)
            case 2:
                problem += expression() == rng.randint(-1, 4)
            case 3:
                names = [row.name for row in problem.constraints() if "(" in (row.name or "")]
                changed.drop(rng.choice(names))
            case 4:
                problem.setObjective(expression() + 0.25)
            case 5:
                variable.lowBound = rng.choice([None, -1, 1])
            case 6:
                variable.upBound = rng.choice([None, 0, 2])
            case 7:
                variable.cat = rng.choice([pulp.LpInteger, pulp.LpContinuous])


@pytest.mark.filterwarnings("ignore:the conditions base")
@pytest.mark.parametrize("seeds", [range(60), pytest.param(range(60, 160), marks=pytest.mark.slow)])
def test_random_changes_get_the_answer_of_an_exact_solver(seeds):
    outcomes = set()
    for seed in seeds:
        rng = random.Random(seed)
        graph = rng.choice([nx.path_graph(3), nx.complete_graph(3), nx.star_graph(3)])
        lam = rng.choice(["1/3", "0.37", "basic"])
        model = rng.choice(["cps", "cps", "relaxed", "tight"])
        changed = sb.program(graph, lam, model=model, lp=rng.random() < 0.5)
        change_at_random(changed, rng)
        found = optimum(changed)
        assert z3_agrees(changed.problem, found), seed
        outcomes.add(found if isinstance(found, str) else "bounded")
    assert outcomes == {"bounded", "infeasible", "unbounded"}


def test_solving_or_writing_the_problem_with_pulp_is_no_change(tmp_path):
    untouched = sb.program(nx.Graph({0: [1], 2: []}), "1/3")
    untouched.problem.solve(pulp.HiGHS(msg=False))
    assert pulp.value(untouched.problem.objective) == pytest.approx(6)
    untouched.problem.writeLP(str(tmp_path / "own.lp"))
    assert not untouched.changes


@pytest.mark.parametrize("x", [None, 0.4, 99, float("nan")])
def test_a_lying_solver_changes_no_claim(monkeypatch, x):
    changed = sb.program("path:4", "1/3")
    changed.problem += changed.s[0] >= 1
    lie = Hint(True, None if x is None else [x] * 10)
    monkeypatch.setattr(dispatch, "solve_arrays", lambda *_: lie)
    answer = accepted(changed.solve())
    assert answer.value == answer.upper == 12


@pytest.mark.tools
def test_cbc_solves_a_changed_program():
    changed = sb.program("kite", "1/3")
    spare = changed.problem.add_variable("spare", None, 2)
    changed.problem += changed.s[0] + spare == 3.5
    answer = accepted(changed.solve(solver="cbc"))
    assert answer.status == "optimal"
    assert answer.value == changed.solve(solver="highs").value


def test_each_thread_can_change_a_program_of_its_own():
    def answer(node):
        changed = sb.program("path:4", "1/3")
        changed.drop("condition_1", node)
        changed.s[node].upBound = 10 + node
        return optimum(changed)

    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(answer, range(4)))
    assert together == [answer(node) for node in range(4)]


def test_without_time_nothing_is_claimed():
    changed = sb.program("karate", "1/3")
    changed.problem += changed.s[0] >= 1
    with pytest.raises(sb.UndecidedError, match="time limit"):
        changed.solve(time_limit=1e-9)


def test_the_big_m_is_named_once_its_premises_are_gone():
    changed = sb.program("path:3", "1/3", model="relaxed")
    changed.problem += changed.z[0] == 0
    with warnings.catch_warnings(action="error"):
        changed.solve()
    changed.drop("condition_1R")
    with pytest.warns(sb.SwitchboundWarning, match="big-M"):
        accepted(changed.solve())


def test_a_graph_without_nodes_can_be_given_variables():
    changed = sb.program(nx.Graph(), "1/3")
    changed.problem.setObjective(changed.problem.add_variable("y", 0, 2.5, pulp.LpInteger))
    assert optimum(changed) == 2


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda p: p.drop("condition_9"), "no condition 'condition_9'; there are condition_3, "),
        (lambda p: p.drop("condition_1", 7), "no node 7"),
        (lambda p: p.drop("condition_3", 0, 2), r"no condition 'condition_3\(0,2\)'"),
        (lambda p: setattr(p.problem, "sense", pulp.LpMinimize), "negate it"),
        (lambda p: setattr(p.s[0], "upBound", float("nan")), r"'s\(0\)' has nan"),
        (lambda p: setattr(p.s[0], "upBound", 1e200), r"limit of 10\^100"),
        (lambda p: setattr(p, "problem", p.problem.deepcopy()), "change it in place"),
        (lambda p: p.solve(out="answer.lp"), "use --export"),
        (lambda p: p.solve(solver="gurobi"), "solver='gurobi'"),
        (lambda p: p.export("program.txt"), r"\.lp or \.mps"),
    ],
)
def test_mistakes_are_named(mistake, message):
    changed = sb.program("path:3", "1/3")
    with pytest.raises(sb.InputError, match=message):
        mistake(changed)
        changed.solve()
