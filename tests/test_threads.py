"""Public functions give the same answers from several threads at once."""

import io
from concurrent.futures import ThreadPoolExecutor

import flint
import pytest

import switchbound as sb
from switchbound.model.exponent import f_enclosure
from switchbound.render.plots.canvas import save


def picture(k):
    stream = io.BytesIO()
    save(sb.simulate("kite", "1/3", seed=k).plot(), stream, "svg")
    return stream.getvalue()


CALLS = {
    "exponent": lambda k: sb.exponent(f"1/{k + 4}", digits=1 + 400 * k).to_json(),
    "lambda_from_mu": lambda k: sb.lambda_from_mu("0.6", digits=5 + 60 * k),
    "potential": lambda k: sb.potential([1, 2, k], f"1/{k + 4}"),
    "theorem_bound": lambda k: sb.theorem_bound("karate", f"1/{k + 2}"),
    "lower_bound": lambda k: sb.lower_bound(f"{k + 1}/5").to_json(),
    "build": lambda k: sb.build("1/3", levels=2 + k).to_json(),
    "gadget": lambda k: sb.gadget(3 + k, 5 + k).to_json(),
    "simulate": lambda k: sb.simulate("karate", "1/10", seed=k).switched,
    "bound": lambda k: sb.bound(f"path:{4 + k}", "1/3").to_json(),
    "worst": lambda k: sb.worst(f"cycle:{18 + k}", "1/3").upper,
    "sweep_graphs": lambda k: sb.sweep_graphs(nodes=2 + k, lam="1/3").to_json(),
    "check": lambda k: sb.check(["rule-forms", "E7", "E15"], seed=k).counts,
    "plot": picture,
}


@pytest.mark.parametrize("name", CALLS)
def test_four_threads_agree_with_one(name):
    precision = flint.ctx.prec
    f_enclosure.cache_clear()
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(CALLS[name], range(4)))
    f_enclosure.cache_clear()
    assert together == [CALLS[name](k) for k in range(4)]
    assert flint.ctx.prec == precision
