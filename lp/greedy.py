"""Good integer solutions without a solver. A solver starts from them, and they stand in for it."""

from typing import NamedTuple

from ..model.cps import Amount
from .models import Model
from .solvers.direct import Prices


def greedy_solution(model: Model, prices: Prices | None) -> list[Amount]:
    """An integer solution of the model. For the CPS, prices make it much better."""
    if prices is not None:
        return _following_prices(model, prices)
    if model.name == "cps":
        return _without_flow(model)
    if model.name == "relaxed":
        return _fed_by_base_nodes(model)
    return _switching_once(model)


def _by_degree(model: Model) -> list[int]:
    return sorted(range(model.graph.n), key=lambda v: len(model.arcs[v]))


class _Plan(NamedTuple):
    """What one node does, and what that is worth at the prices."""

    worth: float
    switches: int
    sent: list[int]


def _following_prices(model: Model, prices: Prices) -> list[Amount]:
    """Each node, by rising price, rounds its switches in the direction that is worth more."""
    price = [float(value) for value in prices.price]
    rank = {v: i for i, v in enumerate(prices.order)}
    conflicts = list(model.supplies)
    x: list[Amount] = [0] * model.size

    def plan(v: int, switches: int, receivers: list[int]) -> _Plan | None:
        waste, spare, gap, _ = model.costs[v]
        wasted = -(-waste.numerator * switches // waste.denominator)  # rounded up
        if wasted > conflicts[v]:
            return None
        created = (2 * spare.numerator * switches // spare.denominator + gap) // 2
        left = min(created, conflicts[v] - wasted)
        sent = []
        for u in receivers:
            sent.append(min(left, model.weights[model.arcs[v][u]] * switches))
            left -= sent[-1]
        income = sum(amount * price[u] for u, amount in zip(receivers, sent, strict=True))
        return _Plan(switches + income, switches, sent)

    one_way = [v for v, cost in enumerate(model.costs) if cost.ceiling == 1]  # they need no input
    for v in [*one_way, *reversed(prices.order)]:
        place = rank.get(v, len(rank))
        dearer = (u for u in model.arcs[v] if rank.get(u, place) < place)
        receivers = sorted(dearer, key=lambda u: rank[u])
        fewer = int((conflicts[v] / prices.spent[v]).floor()) if v in rank else 0
        plans = (plan(v, switches, receivers) for switches in (fewer, fewer + 1))
        best = max(option for option in plans if option is not None)
        x[v] = best.switches
        for u, amount in zip(receivers, best.sent, strict=True):
            x[model.arcs[v][u]] = amount
            conflicts[u] += amount
    return x


def _without_flow(model: Model) -> list[Amount]:
    """Each node wastes its own conflicts."""
    x: list[Amount] = [0] * model.size
    for v, cost in enumerate(model.costs):
        x[v] = model.supplies[v] // cost.waste if cost.ceiling is None else cost.ceiling
    return x


def _fed_by_base_nodes(model: Model) -> list[Amount]:
    """Nodes of low degree take what their base neighbours can still create."""
    base = model.base
    x: list[Amount] = [0] * model.size
    x[: model.graph.n] = [base if around else 0 for around in model.arcs]
    can_give = [base * cost.spare // 1 for cost in model.costs]
    givers: set[int] = set()
    for v in _by_degree(model):
        gifts = {u: min(base, can_give[u]) for u in model.arcs[v] if can_give[u]}
        if not gifts or v in givers:
            continue
        switches = sum(gifts.values()) // model.costs[v].waste
        if switches <= base:
            continue
        x[v] = switches
        x[model.z(v)] = 1
        can_give[v] = 0
        givers.update(gifts)
        for u, gift in gifts.items():
            x[model.arcs[u][v]] = gift
            can_give[u] -= gift
    return x


def _switching_once(model: Model) -> list[Amount]:
    """A node switches once if it finds enough conflicts that no neighbour has removed."""
    x: list[Amount] = [0] * model.size
    has_conflict = list(model.first_conflicts)
    for v in _by_degree(model):
        threshold = int(model.costs[v].removed)
        opponents = [u for u in model.arcs[v] if has_conflict[model.edge_number(v, u)]]
        if len(opponents) < threshold:
            continue
        x[v] = 1
        for u in opponents[:threshold]:
            x[model.arcs[v][u]] = 1
            has_conflict[model.edge_number(v, u)] = 0
    if model.cuts and not model.program.feasible(x):
        return [0] * model.size
    return x
