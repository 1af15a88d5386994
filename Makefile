PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
INPUTS := pyproject.toml constraints.txt

.PHONY: demo test test-slow test-containers lint schema chaos bench

demo: .venv/.installed
	$(BIN)/jmabus demo $(ARGS)

test: .venv/.installed-dev
	$(BIN)/pytest -n auto --dist loadfile -m "not slow" $(ARGS)

test-slow: .venv/.installed-dev
	$(BIN)/pytest -n 2 --dist loadfile -m slow $(ARGS)

test-containers: .venv/.installed-dev
	$(BIN)/pytest tests/containers $(ARGS)

chaos: .venv/.installed-dev
	$(BIN)/python -m tests.reliability.chaos --faults 100 --seed 1 $(ARGS)

bench: .venv/.installed-dev
	$(BIN)/python -m benchmarks $(ARGS)

schema: .venv/.installed-dev
	$(BIN)/jmabus schema --out schemas --release
	$(BIN)/python -m tests.contract.telegram_table

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.installed: $(INPUTS) | $(BIN)/python
	$(PIP) -e .
	@touch $@

.venv/.installed-dev: $(INPUTS) | $(BIN)/python
	$(PIP) -e '.[dev]'
	@touch $@ .venv/.installed
