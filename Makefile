# Every target sets up what it needs in .venv. The machine needs only make and Python 3.11 or later.

VENV := .venv
ifeq ($(OS),Windows_NT)
PYTHON ?= python
BIN := $(VENV)/Scripts
else
PYTHON ?= $(shell for p in python3 python3.11 python3.12 python3.13 python3.14 python; do \
	$$p -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$p && break; done)
BIN := $(VENV)/bin
endif
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
PYTEST := $(BIN)/python -m pytest --numprocesses=2 --dist=loadfile  # each process has a Neo4j of its own

.PHONY: help demo test test-2026 soak lint check-install bench

help:
	@echo "make demo           load the examples into a local Neo4j and query them"
	@echo "make test           run the tests; set PVR_CORPUS to add those on real files"
	@echo "make test-2026      run the store and template tests on Neo4j's 2026 series"
	@echo "make soak           kill a client 1,000 times in the middle of a write, and check the store each time"
	@echo "make lint           check style, types and the direction of imports"
	@echo "make check-install  install from the wheel and from git, elsewhere, and run the demo"
	@echo "make bench          run the benchmarks"

demo: $(VENV)/has-pvr
	@$(BIN)/pvr demo
	@echo "To have pvr on your path: . $(BIN)/activate"

test: $(VENV)/has-dev
	$(PYTEST)

test-2026: export PVR_NEO4J_SERIES = 2026
test-2026: $(VENV)/has-dev
	$(PYTEST) tests/store tests/templates

soak: $(VENV)/has-dev
	$(BIN)/python -m tests.durability.soak 1000

lint: $(VENV)/has-dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

check-install: $(VENV)/has-dev
	$(BIN)/python scripts/check_install.py

bench: $(VENV)/has-bench
	$(BIN)/python -m benchmarks

$(VENV)/has-pip:
	$(if $(PYTHON),,$(error Python 3.11 or later is not on the path. Name it: make PYTHON=/path/to/python $(MAKECMDGOALS)))
	"$(PYTHON)" -m venv $(VENV)
	@touch $@

$(VENV)/has-pvr: pyproject.toml $(VENV)/has-pip
	@echo "Installing pvrgraph into $(VENV). The first time, this takes about a minute."
	@$(INSTALL) --editable .
	@touch $@

$(VENV)/has-dev: $(VENV)/has-pvr
	$(INSTALL) --editable ".[dev]"
	@touch $@

$(VENV)/has-bench: benchmarks/requirements.txt $(VENV)/has-pvr
	$(INSTALL) --requirement $<
	@touch $@
