"""The CPS, its programs and the theorem's bound on networks, against the definition."""

import copy
import inspect
import json
import random
import re
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from networks import Reference, mixed

import switchbound as sb
from switchbound.lp.formulation import Formulation
from switchbound.lp.greedy import greedy_solution
from switchbound.lp.models import Model
from switchbound.lp.open_program import OpenProgram
from switchbound.lp.solvers import dispatch
from switchbound.lp.solvers.direct import Prices
from switchbound.model.network import Network
from switchbound.model.upper_bound import bound_from_degrees
from switchbound.support.clock import Clock

SAMPLES = Path(__file__).parents[1] / "samples" / "2"
HALF, THIRD = Fraction(1, 2), Fraction(1, 3)
PATH = {(0, 1): 1, (1, 2): 1}
ONE_FEATURE = {
    "weights": Reference(3, {(0, 1): 2, (1, 2): -1}),
    "own thresholds": Reference(3, PATH, shares={1: (HALF, 1)}),
    "stubborn nodes": Reference(3, PATH, stubborn={0: None}),
}


def degree(net, v):
    return sum(abs(weight) for _, weight in net.around[v])


def needs(net, v):
    """The two thresholds as the CPS has them: those of Rule II are not rounded up."""
    d = degree(net, v)
    if v in net.stubborn or v in net.shares:
        shares = (None, None) if v in net.stubborn else net.shares[v]
        return [d + 1 if share is None else -(-share * d // 1) for share in shares]
    return [d // 2 + 1 if net.lam == "basic" else (1 + Fraction(net.lam)) / 2 * d] * 2


def broken(net, s, c):
    """The conditions that fail, as pairs of a node and a name."""
    found = set()
    for v in range(net.n):
        d = degree(net, v)
        if not d:
            found |= {(v, "isolated")} if s[v] else set()
            continue
        zero, one = needs(net, v)
        c_out = sum(c.get((v, u), 0) for u, _ in net.around[v])
        c_in = sum(c.get((u, v), 0) for u, _ in net.around[v])
        holds = {
            "1": (zero + one - d) * s[v] + c_out <= c_in + d + abs(zero - one),
            "2": 2 * c_out <= (2 * d - zero - one) * s[v] + abs(zero - one),
            "3": all(c.get((v, u), 0) <= abs(w) * s[v] for u, w in net.around[v]),
            "never": max(zero, one) <= d or s[v] <= (min(zero, one) <= d),
        }
        found |= {(v, name) for name in holds if not holds[name]}
    return found


def longest_run(net):
    first = colours = max(net.colourings(), key=lambda each: net.time("adversarial", each))
    schedule = []
    while moves := list(zip(net.switchable(colours), net.successors(colours), strict=True)):
        v, colours = max(moves, key=lambda move: net.time("adversarial", move[1]))
        schedule.append(v)
    options = {"process": net.process, "colours": list(first), "schedule": schedule}
    return sb.simulate(net.graph(), net.lam, **options)


def model_of(net):
    return Model("cps", Network.of(net.graph(), net.lam))


def as_solution(model, s, c):
    return [*s, *(c.get(arc, 0) for arc in model.all_arcs())]


def test_a_run_gives_a_cps_that_counts_with_the_weights():
    passed_on = 0
    for seed in range(80):
        net = mixed(seed, 7)
        run = longest_run(net)
        expected = Counter()
        colours, last = run.colours.tolist(), {}  # the end that last switched, for each edge
        for v in run.schedule.tolist():
            for u, w in net.around[v]:
                conflict = (colours[u] != colours[v]) ^ (w < 0) ^ (net.process == "minority")
                if conflict and last.get(frozenset((u, v))) == u:
                    expected[u, v] += abs(w)
                last[frozenset((u, v))] = v
            colours[v] ^= 1
        cps = sb.cps_of_run(run)
        assert cps.c == expected
        assert not broken(net, cps.s, cps.c)
        assert sb.check_cps(cps, net.lam) == []
        passed_on += bool(expected)
    assert passed_on > 40


def test_the_checker_and_the_rows_hold_just_what_the_definition_does():
    chance = random.Random(0)
    seen = Counter()
    for seed in range(60):
        net = mixed(seed, 5)
        model = model_of(net)
        best = sb.bound(model.graph, net.lam, lp=True).cps  # it meets conditions with equality
        for _ in range(12):
            s, c = list(best.s), dict(best.c)
            v = chance.randrange(net.n)
            step = chance.choice([-1, -HALF, HALF, 1])
            if net.around[v] and chance.random() < 0.5:
                arc = v, chance.choice(net.around[v])[0]
                c[arc] = max(0, c.get(arc, 0) + step)
            else:
                s[v] = max(0, s[v] + step)
            expected = broken(net, s, c)
            found = sb.check_cps(sb.CPS(model.graph, s, c), net.lam)
            assert {(each.node, each.condition) for each in found} == expected
            assert model.program.feasible(as_solution(model, s, c)) == (not expected)
            seen.update([name for _, name in expected] or ["valid"])
    assert set(seen) == {"1", "2", "3", "never", "isolated", "valid"}


def test_a_violation_states_the_condition_of_its_node():
    graph = Reference(3, {(0, 1): -3, (1, 2): 1}, shares={2: (HALF, None)}).graph()
    found = list(map(str, sb.check_cps(sb.CPS(graph, [0, 2, 2], {(1, 0): 4, (1, 2): 3}), "1/3")))
    assert "node 1 breaks condition 3 (c(v,u) ≤ |w|·s(v)): 3 > 2" in found
    assert any(text.startswith("node 2 breaks condition never") for text in found)
    assert any(text.startswith("node 2 breaks condition 2 (c_out ≤ (deg − (T0") for text in found)


@pytest.mark.parametrize("seed", range(30))
def test_a_certified_bound_is_above_every_run_and_the_solver_agrees(seed):
    net = mixed(seed, 6)
    graph = net.graph()
    direct = sb.bound(graph, net.lam, lp=True)
    solved = sb.bound(graph, net.lam, lp=True, solver="highs")
    assert direct.status == solved.status == "optimal"
    assert max(direct.value, solved.value) <= min(direct.upper, solved.upper)
    assert direct.proved or direct.model.has_gaps
    assert net.worst() <= direct.upper
    for answer in (direct, solved):
        document = json.loads(json.dumps(answer.document()))
        assert document["format"] == ("switchbound/2" if graph.extras else "switchbound/1")
        assert sb.verify_document(document).reason is None
        assert not broken(net, answer.cps.s, answer.cps.c)


def test_greedy_solutions_are_solutions_and_pulp_states_the_same_program():
    for seed in range(60):
        model = model_of(mixed(seed, 7))
        for prices in (None, Prices.settle(model, Clock.after(60))):
            assert model.program.feasible(greedy_solution(model, prices))
        assert not OpenProgram(model, integer=True).changes


def integer_optimum(net):
    """On a path of three nodes, where no flow needs to go both ways along an edge."""
    w, x = (abs(weight) for weight in net.weights.values())
    wastes = [sum(needs(net, v)) - degree(net, v) for v in range(3)]
    supply = sum(degree(net, v) + max(needs(net, v)) - min(needs(net, v)) for v in range(3))
    switches = product(*(range(supply // waste + 1) for waste in wastes))
    for s in sorted(switches, key=sum, reverse=True):
        if np.dot(s, wastes) > supply:  # this is the sum of condition 1 over the nodes
            continue
        for a, b in product(range(-w * s[1], w * s[0] + 1), range(-x * s[2], x * s[1] + 1)):
            c = {(0, 1): max(a, 0), (1, 0): max(-a, 0), (1, 2): max(b, 0), (2, 1): max(-b, 0)}
            if not broken(net, s, c):
                return sum(s)
    raise AssertionError("not even 0 is a solution")


@pytest.mark.parametrize(
    "net",
    [
        Reference(3, {(0, 1): 2, (1, 2): -1}, "3/5"),
        Reference(3, {(0, 1): 3, (1, 2): 1}, "4/7", shares={1: (HALF, 1)}),
        Reference(3, {(0, 1): 1, (1, 2): 2}, "5/9", shares={1: (THIRD, None)}),
        Reference(3, {(0, 1): 2, (1, 2): 2}, "basic", shares={1: (1, None)}, stubborn={0: 1}),
    ],
)
def test_the_integer_optimum_is_that_of_brute_force(net):
    solved = sb.bound(net.graph(), net.lam)
    proved = sb.bound(net.graph(), net.lam, prove=True)
    assert solved.value == proved.value == proved.upper == integer_optimum(net)
    assert sb.verify_document(proved.document()).reason is None


def test_the_form_for_solvers_keeps_the_integer_optimum():
    for seed in range(15):
        net = replace(mixed(seed, 4, connected=True), lam="3/7")
        if max(map(abs, net.weights.values())) < 10:
            stated = Formulation(model_of(net), integer=True).for_solver()
            hint = dispatch.solve(stated, "highs", Clock.after(60))
            assert sb.bound(net.graph(), net.lam).value == round(sum(hint.x[: net.n]))


@pytest.mark.parametrize("size", [10**3, 10**8, 10**15])
@pytest.mark.parametrize("shares", [{}, {0: (HALF, 1), 5: (THIRD, None)}])
def test_heavy_weights_keep_the_range_narrow(size, shares):
    chance = random.Random(size)
    edges = map(tuple, sb.graph("kite").edges.tolist())
    graph = Reference(
        10, {edge: chance.randrange(1, size) for edge in edges}, shares=shares
    ).graph()
    answer = sb.bound(graph, "1/3", lp=True)
    assert answer.status == "optimal"
    assert sb.verify_document(answer.document()).reason is None


def test_weights_beyond_64_bits_are_refused_with_advice():
    graph = Reference(3, {(0, 1): 2**70, (1, 2): 1}).graph()
    for function in (sb.bound, sb.program):
        with pytest.raises(sb.LimitError, match="Round them"):
            function(graph, "1/3")
    assert sb.check_cps(sb.CPS(graph, [3, 3, 3], {}), "1/3") == []


def test_lambda_may_be_left_out_only_if_no_node_follows_it():
    own = Reference(3, PATH, shares=dict.fromkeys(range(3), (HALF, None))).graph()
    answer = sb.bound(own)
    assert (answer.value, answer.upper) == (3, 3)
    assert "own thresholds" in sb.verify_document(answer.document()).detail
    assert sb.check_cps(answer.cps) == []
    assert sb.program(own).solve().upper == 3
    assert sb.theorem_bound(own) >= 3
    graph = ONE_FEATURE["own thresholds"].graph()
    for function in (sb.bound, sb.program, sb.theorem_bound):
        with pytest.raises(sb.InputError, match="lambda is missing: node 0"):
            function(graph)
    with pytest.raises(sb.InputError, match="lambda is missing: node 0"):
        sb.check_cps(sb.CPS(graph, [0, 0, 0], {}))


def test_a_changed_program_keeps_its_network(tmp_path):
    net = Reference(3, {(0, 1): 3, (1, 2): -1}, shares={2: (HALF, None)}, stubborn={0: 1})
    changed = sb.program(net.graph(), "1/3")
    assert [changed.s[v].upBound for v in range(3)] == [0, None, 1]
    changed.export(tmp_path / "program.lp")
    assert "c(1,0) - 3 s(1) <= 0" in (tmp_path / "program.lp").read_text()
    changed.problem += changed.s[1] <= 2, "slow"
    document = changed.solve().document()
    assert (document["format"], document["claim"]["upper"]) == ("switchbound/2", "3")
    assert "with weights and own thresholds" in sb.verify_document(document).detail
    assert not sb.verify_document(document | {"stubborn": []})
    assert not sb.verify_document(document | {"remark": ""})

    unbounded = sb.program(net.graph(), "1/3")
    unbounded.drop("condition_1")
    with pytest.raises(sb.NoOptimumError) as refusal:
        unbounded.solve()
    assert sb.verify_document(refusal.value.certificate.document()).reason is None


def test_a_mutated_sample_is_accepted_only_if_its_claim_is_still_true():
    sample = json.loads((SAMPLES / "network-bound.json").read_text())
    assert sb.verify_document(sample)
    faulty = [sample | {"format": "switchbound/1"}, sample | {"process": "majority"}]
    faulty += [sample | {"model": "tight"}, sample | {"lambda": "none"}]
    for key in ("weights", "thresholds", "stubborn"):
        faulty.append({name: value for name, value in sample.items() if name != key})
    assert not any(map(sb.verify_document, faulty))

    mutants = []
    for i, factor in product(range(len(sample["edges"])), (2, 30, -1)):
        mutants.append(copy.deepcopy(sample))
        mutants[-1]["weights"][i] *= factor
    for v, pair in product(range(len(sample["nodes"])), (["1/4", "never"], ["1/10", "1"])):
        mutants.append(copy.deepcopy(sample))
        mutants[-1]["thresholds"][v] = pair
    accepted = list(filter(sb.verify_document, mutants))
    assert len(sample["edges"]) <= len(accepted) < len(mutants) / 2  # signs do not matter
    for document in accepted:
        answer = sb.bound(sb.Graph.of_fields(document), "1/3", prove=True)
        assert answer.document()["claim"] == sample["claim"]


def test_the_theorems_bound_is_above_every_run():
    for seed in range(40):
        net = mixed(seed, 6)
        if net.lam != "basic":
            assert net.worst() <= sb.theorem_bound(net.graph(), net.lam)


def test_the_theorem_is_taken_where_its_premises_hold():
    kite = sb.graph("kite")
    heavy = replace(kite, weights=np.full(kite.m, -(10**30), object))
    assert sb.theorem_bound(heavy, "1/3") == sb.theorem_bound(kite, "1/3")

    weights = {(0, 1): 7, (1, 2): 13, (2, 3): -2}  # the degrees are 7, 20, 15 and 2
    degrees = Counter([7, 20, 15, 2])

    def bound(**features):
        return sb.theorem_bound(Reference(4, weights, **features).graph(), "1/3")

    def theorem(lam, factor):
        return bound_from_degrees(degrees, lam, factor=factor)

    assert bound() == bound(shares={1: (Fraction(7, 10), 1)}) == theorem(THIRD, 1)
    assert bound(shares={1: (HALF, 1)}) == bound(shares={1: (0, None)}) == theorem(THIRD, 2)
    assert bound(shares={1: (HALF, Fraction(3, 4))}) == theorem("1/4", 2)
    assert bound(shares={1: (Fraction(13, 20), 1)}) == theorem("3/10", 1) < theorem(THIRD, 2)
    assert bound(shares={1: (Fraction(11, 20), 1)}) == theorem(THIRD, 2) < theorem("1/10", 1)
    assert 2 * theorem(THIRD, 1) <= theorem(THIRD, 2) <= 2 * theorem(THIRD, 1) + 1
    # One node is left, whose odd degree is the whole volume. The least constant is 1/λ.
    assert bound(stubborn={1: 0, 2: None, 3: 1}) == 3
    assert bound(stubborn=dict.fromkeys(range(4))) == 0


def test_the_theorems_bound_takes_weights_of_any_spread_but_needs_a_margin():
    weights = {(2 * k, 2 * k + 1): 2**k for k in range(300)}
    assert sb.theorem_bound(Reference(600, weights).graph(), "1/3") >= 300
    nearly_half = HALF + Fraction(1, 10**35)
    tie = Reference(2, {(0, 1): 10**35}, shares={0: (HALF, nearly_half)}).graph()
    with pytest.raises(sb.LimitError, match="node 0"):
        sb.theorem_bound(tie, "1/3")


@pytest.mark.parametrize("feature", ONE_FEATURE)
def test_what_cannot_take_a_network_refuses_it_by_name(feature, tmp_path):
    graph = ONE_FEATURE[feature].graph()
    cps = sb.CPS(graph, [0, 0, 0], {})
    calls = [
        lambda: sb.check_relaxed_cps(cps, "1/3", 3),
        lambda: sb.relax(cps, "1/3", "1/4"),
        lambda: sb.RelaxedCPS(cps, THIRD, 3),  # which degree_class and responsibilities take
        lambda: sb.theorem_bound(graph, "1/3", "1/10"),
        lambda: sb.worst(graph, "1/3", bound_out=tmp_path / "bound.json"),
        lambda: graph.thresholds(sb.Rule.of("1/3")),
    ]
    for function, model in product((sb.bound, sb.program), ("relaxed", "tight", "cuts")):
        calls.append(lambda function=function, model=model: function(graph, "1/3", model=model))
    for call in calls:
        with pytest.raises(sb.InputError, match=f"cannot take a graph with {feature}"):
            call()


def test_every_public_name_that_gets_a_graph_has_been_decided_on():
    """A new one must be tested here on networks, or refuse them."""
    takes = {"CPS", "Run", "bound", "check_cps", "cps_of_run", "program", "theorem_bound"}
    reads_only_flows = {"dicut", "dipartitions"}
    refuses = {"RelaxedCPS", "check_relaxed_cps", "degree_class", "relax", "responsibilities"}
    found = set()
    for name in sb.__all__:
        public = getattr(sb, name)
        is_ours = re.match(r"switchbound\.(lp|model|constructions)\.", public.__module__)
        if is_ours and {"graph", "run", "cps", "system"} & {*inspect.signature(public).parameters}:
            found.add(name)
    assert found == takes | reads_only_flows | refuses
