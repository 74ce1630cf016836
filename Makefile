PYTHON ?= python3
BIN := .venv/bin

.PHONY: all test lint site

all: site
	$(BIN)/ewig validate examples/aip.ttl

site: .venv/all
	$(BIN)/ewig build
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build --strict
	@echo "Open site/index.html in a browser."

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
