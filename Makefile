PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# Tests with real servers spend much of their time waiting, so they take more processes than there are cores.
JOBS ?= 4
# Without bytecode, each of the tests' several hundred processes would compile the project anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo serve check quick test lint translations bench install lowest

demo: install
	$(BIN)/sireweb demo $(ARGS)

serve: install
	$(BIN)/sireweb serve $(ARGS)

# Side by side, since lint alone would leave a core idle.
check: $(VENV)/.dev
	$(MAKE) --no-print-directory -j 2 lint quick

quick: $(VENV)/.dev
	$(BIN)/pytest -n 2 --dist worksteal -m "not browser and not server" $(ARGS)

test: $(VENV)/.dev
	$(BIN)/pytest -n $(JOBS) --dist loadfile --no-loadscope-reorder $(ARGS)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	DJANGO_SETTINGS_MODULE=tests.settings $(BIN)/sireweb makemigrations --check --dry-run
	$(BIN)/python -m translating --check

translations: $(VENV)/.dev
	$(BIN)/python -m translating

bench: $(VENV)/.dev
	$(BIN)/python -m benchmarks.engine $(ARGS)

install: $(VENV)/.installed

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "Sireweb needs Python 3.11 or newer. Name one, as in: make demo PYTHON=python3.13"; exit 1; }
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	@touch $@

$(VENV)/.dev: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	@touch $@ $(VENV)/.installed

# Each direct dependency at the lower bound that pyproject.toml allows.
lowest:
	$(PYTHON) -m venv --clear .venv-lowest
	$(PYTHON) -c 'import re, tomllib; project = tomllib.load(open("pyproject.toml", "rb"))["project"]; \
		print(*(re.sub(r">=([^,;]+)[^;]*", r"==\1", line) for line in project["dependencies"]), sep="\n")' \
		> .venv-lowest/lowest.txt
	.venv-lowest/bin/pip install --quiet --requirement .venv-lowest/lowest.txt --editable . \
		psutil pytest pytest-django python-calamine requests
	.venv-lowest/bin/pytest tests/sireweb/test_plan_command.py tests/sireweb/test_demo.py tests/sireweb/test_serve.py \
		tests/rest/test_manual.py
