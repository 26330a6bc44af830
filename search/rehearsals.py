"""Made-up questions that call every kernel of the searches, with the types that real ones have."""

import numpy as np

from ..model.graph import Graph
from ..model.network import Network
from ..model.rounds import rounds_from
from ..support.clock import Clock
from ..support.kernels.calls import PLAIN_ENTRIES
from .annealing.cooling import Annealer
from .histories.choices import choices
from .histories.tree import Tree
from .orders.synchronous import most_rounds
from .parts import components, movable
from .question import Question
from .simulate import simulated
from .states.budget import Budget
from .states.exact import SMALL, search
from .states.subsystem import Subsystem


def _cycle(n: int, weight: int | None = None) -> Question:
    pairs = np.column_stack((np.arange(n), np.roll(np.arange(n), 1)))
    graph = Graph.from_pairs(range(n), pairs, weights=np.full(n, weight) if weight else None)
    return Question(Network.of(graph, "1/3"))


def runs() -> None:
    """Simulation and replay, on a graph too large for plain Python."""
    question = _cycle(PLAIN_ENTRIES)
    simulated(*question, "least-waste", seed=0)
    simulated(*question, "random", seed=0).reversed()
    components(question.graph, question.graph.degrees > 0)
    movable(question.network, question.some_colours())


def networks() -> None:
    """What only weights and the other orders need. Heavy weights have kernels of their own."""
    for weight in (2, 2**30):
        network = _cycle(PLAIN_ENTRIES, weight).network
        simulated(network, None, "least-waste", seed=0)
        rounds_from(network, simulated(network, None, "random", seed=0).reversed().colours)
    network = _cycle(SMALL + 1).network
    most_rounds(Subsystem.of(network, np.arange(SMALL + 1), network.fixed), Budget())


def states() -> None:
    """The exact searches."""
    search(_cycle(SMALL + 1), Budget())
    search(_cycle(6)._replace(colours=np.arange(6, dtype=np.int8) % 2), Budget())


def annealing() -> None:
    """A cooling and a polishing."""
    Annealer(_cycle(5), 0, Clock()).guided(np.zeros(5, np.int8))


def histories() -> None:
    """The relaxation, a proof from it, and the choice of a split."""
    tree = Tree.of(_cycle(5))
    tree.absorb(tree.work(0, Clock())(), 0)
    choices(tree.setting.problem, tree.root.case, tree.root.point, 1)


REHEARSALS = (histories, annealing, states, runs)
