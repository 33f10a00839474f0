# `make report` and `make test` need only Python 3.11 to 3.14.
PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: report lab test lint

report: .venv/.installed
	@$(BIN)/depm run

lab: .venv/.installed
	$(BIN)/jupyter lab --LabApp.default_url=/lab/tree/notebooks

test: .venv/.installed-for-tests
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile

lint: .venv/.installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 15) and "Python 3.11 to 3.14 is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing into .venv; the first time takes a minute or two."
	@$(PIP) --editable .
	@touch $@

.venv/.installed-for-tests: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing into .venv, with the test tools."
	@$(PIP) --editable ".[test]"
	@touch $@ .venv/.installed
