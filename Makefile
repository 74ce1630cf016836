PYTHON ?= python3
BIN := .venv/bin

.PHONY: all test lint site

all: .venv/all
	$(BIN)/ewig build
	$(BIN)/ewig validate examples/aip.ttl

test: .venv/test
	$(BIN)/pytest -n auto

lint: .venv/test
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/ewig build --check

.venv/all: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable ".[all]"
	touch $@

.venv/test: .venv/all
	$(BIN)/pip install --quiet --editable ".[all,test]"
	touch $@
