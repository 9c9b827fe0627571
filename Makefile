PYTHON ?= python3
BIN := .venv/bin

.PHONY: install reproduce test test-system check calibrate lint benchmark lock

# ARGS passes targets and overrides: make reproduce ARGS="lee/fig05 seed=1"
reproduce: .venv/installed
	$(BIN)/leafmosaic reproduce $(ARGS)

install: .venv/installed

test: .venv/installed-dev
	$(BIN)/pytest -n 2 --dist loadgroup $(ARGS)

# Slow: faults, installations, the manual, real images (LEAFMOSAIC_DATA) and Slurm (LEAFMOSAIC_CLUSTER).
test-system: .venv/installed-dev
	$(BIN)/pytest -n 2 --dist loadfile tests/system $(ARGS)

# Compares a run at the paper's scale with results/reference.
check: reproduce
	$(BIN)/leafmosaic check results

# Tries every verdict at ten seeds and in known worlds, and stores results/reference/calibration.csv.
calibrate: .venv/installed
	$(BIN)/snakemake --snakefile workflow/calibration.smk --cores all --max-jobs-per-timespan 100/1s $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/snakefmt --check Snakefile workflow

benchmark: .venv/installed-dev
	$(BIN)/python -m benchmarks $(ARGS)

# Pins the versions again after an edit to pyproject.toml. Needs uv.
LOCK := uv pip compile pyproject.toml --quiet --universal --python-version 3.11 \
	--fork-strategy fewest --no-header --no-annotate
lock:
	$(LOCK) -o requirements.txt
	$(LOCK) --all-extras --constraint requirements.txt -o requirements-dev.txt

.venv/installed: pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -r requirements.txt
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@

.venv/installed-dev: .venv/installed requirements-dev.txt
	$(BIN)/pip install --quiet -r requirements-dev.txt
	touch $@
