PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
REPRODUCE = $(BIN)/dilworth reproduce $(if $(CORES),--cores $(CORES))

.PHONY: reproduce quick reference test lint environment

reproduce: environment
	$(REPRODUCE)

quick: environment
	$(REPRODUCE) --quick

reference: environment
	$(REPRODUCE) all real scaling labelings peers growth reference

test: environment
	$(BIN)/pytest --numprocesses 2 --dist loadfile

lint: environment
	$(BIN)/ruff check .
	$(BIN)/ruff format --check src tests
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	PATH="$(abspath $(BIN)):$$PATH" snakefmt --check Snakefile src/dilworth/workflow
	$(BIN)/snakemake --lint

environment: $(VENV)/installed

$(VENV)/installed: requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "dilworth needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --no-deps --requirement requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@
