PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
INPUTS := pyproject.toml constraints.txt

.PHONY: demo test test-all lint schema chaos bench

demo: .venv/.installed
	$(BIN)/jmabus demo $(ARGS)

test: .venv/.installed-dev
	$(BIN)/pytest -n auto --dist loadfile -m "not slow" $(ARGS)

test-slow: .venv/.installed-dev
	$(BIN)/pytest -m slow $(ARGS)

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
