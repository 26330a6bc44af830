"""The linear programs that bound the switches on one graph."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise, product

import z3

from ...lp.bound import bound
from ...lp.models import MODELS, Cut, Model
from ...model.graph import Graph
from ...model.network import Network
from ...model.rule import Rule
from ...properties.walk import longest_run
from .evidence import Evidence
from .registry import claim
from .rules import d, lam
from .symbols import Formula, Term, exact, ints, nonnegative, one_if, reals
from .systems import condition_1, condition_1r, condition_2

# A triangle with a tail of two edges. Its degrees are 2, 2, 3, 2 and 1.
_EDGES = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4)]
_TRIANGLE = Cut("clique", (0, 1, 2))
_S0 = 4


def _defined(model: Model, rate: Fraction, x: Sequence[Term]) -> Formula:
    """The conditions of a model as the docs define them. ``x`` holds the program's variables."""
    conditions = []
    for v, arcs in enumerate(model.arcs):
        leaving = z3.Sum([x[column] for column in arcs.values()])
        entering = z3.Sum([x[model.arcs[u][v]] for u in arcs])
        conditions += [x[column] <= x[v] for column in arcs.values()]
        if model.name == "cps":
            node = z3.And(condition_1(x[v], entering, leaving), condition_2(x[v], leaving))
        elif model.name == "relaxed":
            first = z3.Implies(x[v] >= _S0, condition_1r(x[v], entering, leaving))
            node = z3.And(first, condition_2(x[v], leaving))
        else:
            node = leaving >= int(model.network.thresholds[v, 0]) * x[v]
        conditions.append(z3.substitute(node, (lam, exact(rate)), (d, exact(len(arcs)))))

    def lost(u: int, v: int) -> Term:
        return 2 * (x[model.arcs[u][v]] + x[model.arcs[v][u]]) - x[u] - x[v]

    if model.name in ("tight", "cuts"):
        conditions += [lost(u, v) <= 1 for u, v in _EDGES]
    if model.name == "cuts":
        conditions.append(lost(0, 1) + lost(0, 2) + lost(1, 2) <= 2)
    return z3.And(conditions)


def _check_a_network(e: Evidence) -> None:
    """A path with the weights 60 and −30. Its middle node needs 45 or 90, and its last 10 or 31."""
    path = Graph.from_pairs(range(3), [(0, 1), (1, 2)], weights=[60, -30])
    shares = [None, (Fraction(1, 2), Fraction(1)), (Fraction(1, 3), None)]
    model = Model("cps", Network.of(replace(path, shares=shares), "1/3"))
    x = s0, s1, s2, c01, c10, c12, c21 = reals("s0 s1 s2 c01 c10 c12 c21")
    defined = z3.And(
        z3.And(c01 <= 60 * s0, c10 <= 60 * s1, c12 <= 30 * s1, c21 <= 30 * s2),
        z3.And(20 * s0 + c01 <= c10 + 60, c01 <= 20 * s0),
        z3.And(45 * s1 + c10 + c12 <= c01 + c21 + 90 + 45, 2 * (c10 + c12) <= 45 * s1 + 45),
        z3.And(11 * s2 + c21 <= c12 + 30 + 21, 2 * c21 <= 19 * s2 + 21, s2 <= 1),
    )
    same = _as_programmed(model, x) == defined
    e.prove("cps on a network", {"no negative value": nonnegative(*x)}, same)


def _as_programmed(model: Model, x: Sequence[Term]) -> Formula:
    """The rows and the ranges that a solver is given."""
    program = model.program
    rows = [
        z3.Sum([exact(weight) * x[j] for j, weight in zip(row.columns, row.weights, strict=True)])
        <= exact(row.limit)
        for row in program.rows
    ]
    ends = zip(program.floors, x, program.ceilings, strict=True)
    ranges = [z3.And(value >= floor, value <= ceiling) for floor, value, ceiling in ends]
    return z3.And(*rows, *ranges)


@claim(
    "The programs that bound solves have exactly the solutions that their models define. In "
    "particular, the ranges that they give their variables cut off none.",
    strength="finite",
    method="z3",
    scope="all four models on one graph of 5 nodes, at λ = 1/3, and at 1/2 to 1/8 if deep; cps on "
    "one network too",
    place="§4.1",
    paper="Definition 1",
)
def programs_match_definitions(e: Evidence) -> None:
    graph = Graph.from_pairs(range(5), _EDGES)
    names = " ".join(f"x{j}" for j in range(graph.n + 2 * graph.m))
    rates = [Fraction(1, k) for k in range(2, 9)] if e.deep else [Fraction(1, 3)]
    for name, rate in product(MODELS, rates):
        model = Model(
            name, Network.of(graph, Rule(rate)), _S0, [_TRIANGLE] if name == "cuts" else []
        )
        step = f"{name} at lambda {rate}"
        if name == "relaxed":
            # Its values are whole, and its program has one more variable z for each node. Any z
            # that suits the program will do, and z = 1 at the nodes that are not base suits it.
            x = [z3.ToReal(value) for value in ints(names)]
            any_z = [z3.ToReal(z3.Int(f"z{v}")) for v in range(graph.n)]
            own_z = [z3.ToReal(one_if(x[v] >= _S0)) for v in range(graph.n)]
            defined = _defined(model, rate, x)
            adds_none = z3.Implies(_as_programmed(model, x + any_z), defined)
            cuts_none = z3.Implies(defined, _as_programmed(model, x + own_z))
            e.prove(step, {"no negative value": nonnegative(*x, *any_z)}, adds_none, cuts_none)
        else:
            x = reals(names)
            same = _as_programmed(model, x) == _defined(model, rate, x)
            e.prove(step, {"no negative value": nonnegative(*x)}, same)
        ones = [1] * model.size
        e.equal(model.program.value(ones), graph.n, "the objective where all values are 1")
    _check_a_network(e)


@claim(
    "No run has more switches than the certified optimum of the CPS's linear program.",
    strength="finite",
    method="property",
    scope="the longest runs of seeded graphs of up to 7 nodes, and towers",
    place="§4.1",
    paper="Definition 1",
)
def no_run_beats_lp(e: Evidence) -> None:
    from ...properties import no_run_beats

    e.law(no_run_beats(lambda graph, rule: bound(graph, rule, lp=True).upper), examples=20)


@claim(
    "Every run meets the tight model. Let r(v,u) count the switches of v that remove a conflict "
    "from the edge uv. Then r(v,u) ≤ s(v), the r(v,u) of a node add up to at least its threshold "
    "times s(v), and an edge loses 2·(r(u,v) + r(v,u)) − s(u) − s(v) ≤ 1 conflicts.",
    strength="step",
    scope="invariants of one edge and one node, for all parameters; the induction is in prose",
)
def tight_model(e: Evidence) -> None:
    s_u, s_v, r_u, r_v = ints("s_u s_v r_u r_v")
    first, now = z3.Bools("first_in_conflict now_in_conflict")

    def invariant(s_u: Term, s_v: Term, r_u: Term, r_v: Term, now: Formula) -> Formula:
        lost = 2 * (r_u + r_v) - s_u - s_v == one_if(first) - one_if(now)
        return z3.And(lost, r_u <= s_u, r_v <= s_v)

    before = {"invariant": invariant(s_u, s_v, r_u, r_v, now)}
    e.prove("start", {"nothing has switched": now == first}, invariant(0, 0, 0, 0, now))
    e.prove("an end switches", before, invariant(s_u + 1, s_v, r_u + one_if(now), r_v, z3.Not(now)))
    e.prove("the row of an edge", before, 2 * (r_u + r_v) <= s_u + s_v + one_if(first))

    removed, conflicts, threshold, s = reals("removed conflicts threshold s")
    node = {"invariant": removed >= threshold * s, "it may switch": conflicts >= threshold}
    e.prove("the row of a node", node, removed + conflicts >= threshold * (s + 1))


@claim(
    "Over a run, a set of edges loses at most as many conflicts as its largest cut has edges: "
    "⌊k²/4⌋ in a clique of k nodes, and k − 1 in a cycle of odd length k.",
    strength="step",
    scope="all cliques; for cycles, an invariant of a path, whose induction is in prose",
)
def tight_cuts(e: Evidence) -> None:
    edges, first, last, largest = reals("edges first_cut last_cut largest_cut")
    cuts = {"both are cuts": z3.And(nonnegative(first, last), first <= largest, last <= largest)}
    majority_loss = first - last
    minority_loss = (edges - first) - (edges - last)
    e.prove("the loss", cuts, majority_loss <= largest, minority_loss <= largest)

    nodes, ones = reals("nodes ones")
    e.prove("a clique", {"three nodes": nodes >= 3}, 4 * ones * (nodes - ones) <= nodes * nodes)

    # A path has an odd number of edges across the cut exactly when its ends differ.
    length, crossed, pairs, half = ints("length crossed pairs half")
    start, here, onward = z3.Bools("start here onward")

    def invariant(length: Term, crossed: Term, pairs: Term, end: Formula) -> Formula:
        return z3.And(crossed <= length, crossed == 2 * pairs + one_if(start != end))

    path = {"invariant": invariant(length, crossed, pairs, here)}
    crosses = one_if(here != onward)
    crosses_back = one_if(z3.And(here != start, onward == start))
    longer = invariant(length + 1, crossed + crosses, pairs + crosses_back, onward)
    e.prove("one more edge", path, longer)
    cycle = {**path, "it is closed": here == start, "it is odd": length == 2 * half + 1}
    e.prove("an odd cycle", cycle, crossed <= length - 1)

    for cut, its_edges in (
        (Cut("clique", (0, 1, 2, 3)), combinations(range(4), 2)),
        (Cut("clique", (0, 1, 2, 3, 4)), combinations(range(5), 2)),
        (Cut("cycle", (0, 1, 2, 3, 4)), pairwise([*range(5), 0])),
        (Cut("cycle", (0, 1, 2, 3, 4, 5, 6)), pairwise([*range(7), 0])),
    ):
        listed = sorted(map(sorted, cut.edges()))
        e.equal(listed, sorted(map(sorted, its_edges)), f"the edges of {cut}")
        colourings = product((0, 1), repeat=len(cut.nodes))
        most = max(sum(colour[u] != colour[v] for u, v in cut.edges()) for colour in colourings)
        e.equal(cut.max_cut(), most, f"the largest cut of {cut}")


@claim(
    "As linear programs, the models are ever tighter: the longest run ≤ the model with cuts ≤ the "
    "tight model ≤ the CPS.",
    strength="finite",
    method="LP",
    scope="one in {} of the graphs of up to 6 nodes, at λ = 1/3 and under Rule I",
    sizes=(40, 2),
)
def models_nest(e: Evidence) -> None:
    import networkx

    first_with_an_edge = 3
    first_of_seven_nodes = 209
    for member in networkx.graph_atlas_g()[first_with_an_edge : first_of_seven_nodes : e.size]:
        graph = Graph.from_networkx(member)
        for rule in (Rule.of("1/3"), Rule.of("basic")):
            least = Fraction(longest_run(Network.of(graph, rule)).switches)
            for model in ("cuts", "tight", "cps"):
                found = bound(graph, rule, model=model, lp=True)
                edges = graph.edges.tolist()
                e.require(least <= found.upper, f"{model} is below {least} on {edges}")
                least = found.value
