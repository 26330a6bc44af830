# Every target makes its own environment in .venv. PYTHON must be 3.11 or later.
PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/pip install --quiet --disable-pip-version-check --no-compile --constraint constraints.txt
PYTEST := $(BIN)/pytest -q -n 2 --dist worksteal

# Many tests start a Python of their own, which is far quicker with cached bytecode.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: check proofs test test-slow lint bench docs pictures

check: .venv/installed
	@$(BIN)/switchbound check

# This needs Coq, which is the package `coq` in Debian and Ubuntu.
proofs: .venv/installed
	$(BIN)/python -m switchbound.verify.coq --coqchk

test: .venv/developer
	$(PYTEST) -m "not slow and not tools"

# The long tests, and those that need Coq, nauty, LaTeX or Chromium. `.ci/tools` installs these.
test-slow: .venv/simulators
	$(PYTEST) -m "slow or tools"

# The root is the package, so mypy and import-linter must see it under the package's name.
lint: .venv/developer
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	link=$$(mktemp -d) && trap 'rm -r "$$link"' EXIT && ln -s "$(CURDIR)" "$$link/switchbound" && \
	cd "$$link" && \
	MYPYPATH=. "$(CURDIR)/$(BIN)/mypy" --config-file switchbound/pyproject.toml -p switchbound && \
	"$(CURDIR)/$(BIN)/lint-imports" --no-cache switchbound/pyproject.toml

bench: .venv/simulators
	$(BIN)/python benchmarks/run.py $(ARGS)

docs: .venv/developer
	$(BIN)/python docs/generate.py
	$(BIN)/python docs/reference.py

# This needs Chromium, pdflatex and pdftoppm.
pictures: .venv/developer
	$(BIN)/python docs/picture.py

.venv/installed: pyproject.toml constraints.txt
	@echo "Installing switchbound into .venv. This happens once."
	@$(PYTHON) -m venv .venv
	@$(PIP) --editable .
	@touch $@

.venv/developer: .venv/installed
	$(PIP) --editable '.[dev]'
	@touch $@

# Other people's simulators, which the quick tests do not wait for.
.venv/simulators: .venv/developer
	$(PIP) --editable '.[simulators]'
	@touch $@
