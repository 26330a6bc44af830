"""Entry point for ``python -m switchbound``."""

from .cli.main import main

if __name__ == "__main__":
    main()
