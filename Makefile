PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
READY := $(VENV)/.ready
export PATH := $(abspath $(BIN)):$(PATH)

.PHONY: setup demo test test-slow test-gnuradio audit audit-deep bench bench-scale lint

setup: $(READY)

$(READY): pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@

demo: $(READY)
	$(BIN)/python tools/demo.py out/demo

test: $(READY)
	$(BIN)/pytest -q -n auto --dist loadfile

test-slow: $(READY)
	$(BIN)/pytest -q -n auto --dist loadfile -m slow

test-gnuradio: $(READY)
	$(BIN)/pytest -q tools/test_gnuradio.py

audit: $(READY)
	$(BIN)/modemlab audit

audit-deep: $(READY)
	$(BIN)/modemlab audit --deep

bench: $(READY)
	$(BIN)/python tools/bench.py
	$(BIN)/python tools/bench_reference.py

bench-scale: $(READY)
	$(BIN)/python tools/bench.py scale

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/python tools/typecheck.py
