"""Runs in which each switch wastes as little as it can."""

import numpy as np

from ...model.run import Run, replay
from ..question import Question
from ..simulate import simulated


def _continued(run: Run) -> Run:
    """The run, and after it switches that waste as little as they can, until it is stable."""
    rest = simulated(run.network, run.final_colours, "least-waste", seed=0)
    return replay(run.network, run.colours, np.append(run.schedule, rest.schedule))


def completed(run: Run, free: bool) -> Run:
    """The run continued to stability and, if its start is free, first continued backwards."""
    if free:
        run = _continued(run.reversed()).reversed()
    return _continued(run)


def greedy(question: Question, seed: int) -> Run:
    """A run in which each switch wastes as little as it can."""
    run = simulated(*question, "least-waste", seed)
    return completed(run, free=True) if question.colours is None else run
