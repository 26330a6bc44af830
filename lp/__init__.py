"""Linear and integer programs that bound the switches on a graph.

* ``formulation`` states the models in PuLP, and is the place to start reading. ``models`` gives
  the same conditions as exact rows, and ``names`` says how their parts are named.
* ``bound`` answers a model as it stands, with ``root_relaxation``, ``greedy``, ``strengthen`` and
  ``separation``. The result is in ``certified_optimum``.
* ``open_program`` hands a model to the user. ``find_changes`` finds what they did to it,
  ``changes`` holds that, ``any_program`` solves it, and ``export`` writes it for other solvers.
* ``solvers`` compute in floats, and nothing that they say is trusted.
* ``certificates`` turn what they say into exact solutions and exact proofs.

The public names are exported by switchbound.
"""

__all__: list[str] = []
