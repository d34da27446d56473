PYTHON ?= python3
BIN = .venv/bin

.PHONY: check test mutations lint bench errata

check: .venv/installed
	$(BIN)/cav check all

test: .venv/installed-dev
	$(BIN)/pytest -n auto --dist worksteal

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
bench:
	$(PYTHON) -m venv .venv-bench
	.venv-bench/bin/pip install --quiet .
	-.venv-bench/bin/pip install --quiet --only-binary :all: passagemath-combinat passagemath-modules passagemath-flint passagemath-singular
	.venv-bench/bin/python benchmarks/run.py $(PARTS)

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@
