"""What there is to watch in an answer. The filmstrip and the player both show a ``Film``."""

__all__: list[str] = []
