"""The command ``warm-up``."""

import json as json_text

from .. import options as o
from ..output import say


def warm_up(json: o.Json = False) -> None:
    """Compile the fast loops now, for a Dockerfile or a CI cache."""
    from ..._warming import warm_up

    folder = warm_up()
    say(json_text.dumps({"cache": folder}) if json else f"The machine code is in {folder}")
