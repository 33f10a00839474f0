# `make report` and `make test` need only Python 3.11 or later.
PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: report lab test lint

report: .venv/.installed
	@$(BIN)/depm run

lab: .venv/.installed
	$(BIN)/jupyter lab --ServerApp.root_dir=. notebooks

test: .venv/.installed-for-tests
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile

lint: .venv/.installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing into .venv; the first time takes a minute or two."
	@$(PIP) --editable .
	@touch $@

.venv/.installed-for-tests: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing into .venv, with the test tools."
	@$(PIP) --editable ".[test]"
	@touch $@ .venv/.installed
