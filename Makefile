PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALLED := $(VENV)/.installed
PIP := $(BIN)/python -m pip install -qq --disable-pip-version-check --constraint constraints.txt
SCHEMA := $(BIN)/python -m django spectacular --validate --fail-on-warn --settings tests.settings

.PHONY: run test lint schema bench install

run: $(INSTALLED)  ## Serve the samples. More options: make run ARGS="--port 8080"
	@exec $(BIN)/python manage.py serve --demo $(ARGS)

test: $(INSTALLED)  ## Run the tests. Only some: make test ARGS=tests/portal
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal $(ARGS)

lint: $(INSTALLED)  ## Check style, types, import layers, missing migrations, and the API schema.
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -m django makemigrations --check --dry-run --settings tests.settings
	@$(SCHEMA) | diff -u docs/openapi.yaml - || \
		{ echo "docs/openapi.yaml differs from the code: run make schema"; exit 1; }

schema: $(INSTALLED)  ## Write docs/openapi.yaml from the code.
	$(SCHEMA) --file docs/openapi.yaml

bench: $(INSTALLED)  ## Measure speed on a generated railroad.
	$(BIN)/python -m benchmarks $(ARGS)

install: $(INSTALLED)

$(INSTALLED): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"Highball needs Python 3.11 or later. Name one: make run PYTHON=python3.12")'
	@# Making it again with another Python would mix the two.
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	@echo "Installing Highball's dependencies into $(VENV). This takes a minute, once."
	@# The pip that comes with Python 3.11 takes twice as long.
	$(PIP) pip
	$(PIP) --editable '.[dev]'
	@touch $@
