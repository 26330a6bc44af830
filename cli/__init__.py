"""The command line: arguments and exit codes."""

__all__: list[str] = []
