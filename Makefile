# Each target sets up its own environment in $(VENV). To choose the interpreter: make demo PYTHON=python3.12
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test test-slow test-wheel lint benchmark surveys survey-everything survey-verdicts figures reference

demo: $(VENV)/with-core
	@$(BIN)/piercheck compare pier-3m

test: $(VENV)/with-dev
	$(BIN)/pytest -n 2 --dist worksteal

test-slow: $(VENV)/with-dev
	$(BIN)/pytest -n 2 --dist worksteal -m slow

# The built wheel, unpacked outside the checkout, has to bring its own data and templates.
test-wheel: $(VENV)/with-dev
	scratch=$$(mktemp -d) && trap 'rm -rf "$$scratch"' EXIT \
	&& $(BIN)/pip install --quiet --disable-pip-version-check --no-deps --target "$$scratch" . \
	&& cd "$$scratch" && $(abspath $(BIN))/python -m compare compare pier-3m --out out >/dev/null

lint: $(VENV)/with-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: $(VENV)/with-benchmarks
	$(BIN)/python -m benchmarks.speed

surveys: $(VENV)/with-core
	$(BIN)/python -m benchmarks.surveys

survey-everything: $(VENV)/with-core
	$(BIN)/python -m benchmarks.surveys everything

survey-verdicts: $(VENV)/with-core
	$(BIN)/python -m benchmarks.verdicts

figures: $(VENV)/with-core
	$(BIN)/python docs/first_page.py
	$(BIN)/python docs/axes_and_signs.py
	$(BIN)/python examples/code_study.py docs/images/code-study.png
	$(BIN)/python examples/sine_error.py docs/images/sine-error.png

reference: $(VENV)/with-core
	$(BIN)/python docs/make_reference.py
	$(BIN)/python docs/make_coverage.py

$(BIN)/pip:
	$(PYTHON) -m venv $(VENV)

$(VENV)/with-%: pyproject.toml | $(BIN)/pip
	@echo "Installing piercheck and its libraries into $(VENV)" >&2
	@$(BIN)/pip install --quiet --disable-pip-version-check --editable ".$(if $(filter core,$*),,[$*])"
	@touch $@
