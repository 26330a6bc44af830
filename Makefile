# Every target makes its own environment in .venv. PYTHON must be 3.11 or later.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: check test lint bench docs

check: .venv/installed
	$(BIN)/switchbound check

test: .venv/installed
	$(BIN)/pytest -q -n 2 --dist worksteal

# The root is the package, so mypy must see it under the package's name.
lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	link=$$(mktemp -d) && trap 'rm -r "$$link"' EXIT && ln -s "$(CURDIR)" "$$link/switchbound" && \
	cd "$$link" && MYPYPATH=. "$(CURDIR)/$(BIN)/mypy" --config-file switchbound/pyproject.toml -p switchbound

bench: .venv/installed
	$(BIN)/python benchmarks/run.py $(ARGS)

docs: .venv/installed
	$(BIN)/python docs/generate.py

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@
