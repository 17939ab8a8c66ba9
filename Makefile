PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready

.PHONY: catalogue messages report test lint bench pango

report: $(READY)
	$(BIN)/calcdocs build projects/small-hydro

# WeasyPrint's tests skip where Pango does not load. `make pango` installs it.
test: $(READY)
	$(BIN)/pytest -q -n auto

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

catalogue: $(READY)
	$(BIN)/python -m tests.catalogue

messages: $(READY)
	$(BIN)/python -m tests.messages.updating

# One row, once: make bench ROWS=floor ROUNDS=1
ROUNDS ?= 3
bench: $(READY) pango
	$(BIN)/python -m pip install --quiet --editable ".[bench]"
	$(BIN)/python -m tests.bench --rounds $(ROUNDS) $(ROWS)

$(READY): pyproject.toml
	@sh .ci/system-packages venv "$(PYTHON)"
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	@touch $@

pango: $(READY)
	@sh .ci/system-packages pango "$(BIN)/python"
