PYTHON ?= python3
SEED ?= 1
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
KUBERNETES := .venv/kubernetes
INPUTS := pyproject.toml constraints.txt

.PHONY: demo test test-slow test-containers test-kubernetes lint schema chaos bench

demo: .venv/.installed
	$(BIN)/jmabus demo $(ARGS)

test: .venv/.installed-dev
	$(BIN)/pytest -n auto --dist loadfile -m "not slow" $(ARGS)

test-slow: .venv/.installed-dev
	$(BIN)/pytest -n 2 --dist loadfile -m slow $(ARGS)

test-containers: .venv/.installed-dev
	$(BIN)/pytest tests/containers $(ARGS)

# KUBERNETES may name another folder whose bin/ has helm, kubectl, etcd and Kubernetes's servers.
test-kubernetes: .venv/.installed-dev $(KUBERNETES)/bin/kube-apiserver
	PATH="$(abspath $(KUBERNETES))/bin:$$PATH" $(BIN)/pytest tests/kubernetes $(ARGS)

chaos: .venv/.installed-dev
	$(BIN)/python -m tests.reliability.chaos --faults 100 --seed $(SEED) $(ARGS)
	$(BIN)/python -m tests.partitions --faults 17 --seed $(SEED) --restart --upgrade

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

$(KUBERNETES)/bin/kube-apiserver: | $(BIN)/python
	micromamba create --yes --quiet --prefix $(abspath $(KUBERNETES)) --override-channels \
		--channel conda-forge kubernetes-server kubernetes-client etcd 'kubernetes-helm>=4'
