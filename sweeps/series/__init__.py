"""Series: one question about a graph, asked along λ, along a family, or with many seeds."""

from .growth import GrowthSeries, series_growth
from .lambdas import LambdaSeries, series_lambda
from .runs import RunSeries, series_runs

__all__ = [
    "GrowthSeries",
    "LambdaSeries",
    "RunSeries",
    "series_growth",
    "series_lambda",
    "series_runs",
]
