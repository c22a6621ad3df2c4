PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
# The tests and benchmarks start many processes, and each would otherwise compile the program again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test lint bench soak install reference constraints

demo: $(READY)
	$(BIN)/watchdesk demo

test: $(READY)
	$(BIN)/pytest -q -n 3 -rs

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(READY)
	$(BIN)/python -m bench

soak: $(READY)
	$(BIN)/python -m tests.soak

install: $(READY)

reference: $(READY)
	$(BIN)/python -m policies.explain.reference > docs/policy-reference.md
	$(BIN)/watchdesk manifest policies/templates/howard > deploy/slack-manifest.json

$(READY): pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "watchdesk needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev,postgres]'
	@touch $@

constraints: $(READY)
	$(BIN)/pip install --quiet --upgrade --upgrade-strategy eager --editable '.[dev,postgres]'
	{ head -n 1 constraints.txt; $(BIN)/pip freeze --exclude-editable; } > constraints.new
	mv constraints.new constraints.txt
