# The first of these that is new enough. On a Mac, python3 may be the system's 3.9.
NEW_ENOUGH = -c 'import sys; sys.exit(sys.version_info < (3, 11))'
PYTHON ?= $(shell for name in python3 python3.13 python3.12 python3.11 python3.14 python; do \
	$$name $(NEW_ENOUGH) 2>/dev/null && { echo $$name; exit; }; done; echo python3)
BIN = .venv/bin

.PHONY: check test slow-test mutations lint bench errata python

check: .venv/installed
	$(BIN)/cav check all

test: .venv/installed-dev
	$(BIN)/pytest -n auto --dist worksteal

# What takes too long for every day: the tests marked slow, and the runner with workers that start as on macOS and Windows.
slow-test: .venv/installed-dev
	$(BIN)/pytest -n auto -m slow --ignore tests/mutations
	CAV_START_METHOD=spawn $(BIN)/pytest -n auto -m runner tests

mutations: .venv/installed-dev
	$(BIN)/pytest -m slow tests/mutations

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

errata: .venv/installed
	$(BIN)/cav table all --errata --no-versions -o docs/errata.md

# An environment of its own: SageMath is large, and only the benchmark needs it. PARTS picks among the tables.
bench: python
	$(PYTHON) -m venv .venv-bench
	.venv-bench/bin/pip install --quiet .
	-.venv-bench/bin/pip install --quiet --only-binary :all: passagemath-combinat passagemath-modules passagemath-flint passagemath-singular
	.venv-bench/bin/python benchmarks/run.py $(PARTS)

python:
	@$(PYTHON) $(NEW_ENOUGH) 2>/dev/null || { \
	echo "cav needs Python 3.11 or later, and $(PYTHON) is $$($(PYTHON) --version 2>&1)." >&2; \
	echo "Install a newer one, or name yours: make PYTHON=/path/to/python3.12" >&2; exit 1; }

# An environment that an older Python has left is made anew.
.venv/installed: pyproject.toml
	@{ $(BIN)/python $(NEW_ENOUGH) && $(BIN)/pip --version >/dev/null; } 2>/dev/null || { \
	$(MAKE) --no-print-directory python && $(PYTHON) -m venv --clear .venv; }
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@
