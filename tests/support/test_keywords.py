"""A wrong keyword is blamed on the function that was called."""

import inspect
from typing import Unpack, get_origin

import pytest

import switchbound as sb
from switchbound import formats, properties


def passes_options_on(function):
    parameters = inspect.signature(function).parameters.values()
    return any(get_origin(parameter.annotation) is Unpack for parameter in parameters)


def test_each_function_that_passes_options_on_answers_for_them():
    modules = sb, formats, properties
    public = [getattr(module, name) for module in modules for name in module.__all__]
    functions = list(filter(passes_options_on, filter(inspect.isfunction, public)))
    assert {sb.worst, sb.sweep_graphs, formats.read_graphs, properties.runs} <= set(functions)
    for function in functions:
        with pytest.raises(
            TypeError, match=rf"^{function.__name__}\(\) got an unexpected .*'zzz'$"
        ):
            function("kite", zzz=None)


@pytest.mark.parametrize(("typed", "meant"), [("colors", "colours"), ("weight", "weights")])
def test_a_near_miss_gets_a_hint(typed, meant):
    with pytest.raises(TypeError, match=f"Did you mean '{meant}'"):
        sb.worst("kite", "1/3", **{typed: 1})
