"""Compiling all the fast loops ahead of their use."""

from .constructions.build import build
from .constructions.gadgets.gadget import gadget
from .search.rehearsals import REHEARSALS, networks
from .support.errors import InputError
from .support.kernels.cache import cache_folder
from .support.kernels.rehearsals import rehearse


def gadgets() -> None:
    """A rehearsal: the search for an invariant, and the run of a gadget of words."""
    gadget(5, 7, lossless=True, fresh=True)
    build("1/6", levels=3, method="words")


def warm_up() -> str:
    """Compile all that later calls need, and return the folder that holds the machine code.

    Calls compile what they need by themselves. This is for a Dockerfile or a CI cache. The folder
    is in the package, or in ``NUMBA_CACHE_DIR`` if that is set, or else in the user's cache.

    Examples
    --------
    >>> import os
    >>> os.path.isdir(sb.warm_up())
    True
    """
    folder = cache_folder()
    if folder is None:
        raise InputError("no folder for machine code can be written: set NUMBA_CACHE_DIR to one")
    rehearse([*REHEARSALS, networks, gadgets])
    return str(folder)
