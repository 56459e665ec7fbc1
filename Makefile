PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
TSC = build/typescript/node_modules/.bin/tsc
SOURCE = midic frontends backends

.PHONY: demo test lint bench clean

demo: $(VENV)/.installed
	@mkdir -p build
	$(BIN)/midic samples/night-drive.mml -o build/night-drive.mid
	$(BIN)/midic samples/night-drive.mml -o build/night-drive.html
	@echo "Wrote build/night-drive.mid. To hear it, open build/night-drive.html in a browser,"
	@echo "or run: $(BIN)/midic play samples/night-drive.mml"

test: $(VENV)/.installed
	$(BIN)/midic test samples
	$(BIN)/pytest -q

# mypy and import-linter cannot follow the package-dir mapping, so they read a copy laid out as
# the wheel is.
lint: $(VENV)/.installed $(TSC)
	$(TSC)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	@rm -rf build/typecheck && mkdir -p build/typecheck
	@cp -R midic build/typecheck/ && cp -R frontends backends build/typecheck/midic/
	$(BIN)/mypy build/typecheck/midic
	cd build/typecheck && $(abspath $(BIN))/lint-imports --no-cache ../../pyproject.toml

bench: $(VENV)/.installed
	@$(BIN)/python -m compileall -q $(SOURCE)
	$(BIN)/python -m tests.benchmarks.run $(ONLY)

clean:
	rm -rf $(VENV) build *.egg-info

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[dev]"
	@$(BIN)/python -m compileall -q $(SOURCE)
	@touch $@

$(TSC):
	npm install --silent --no-save --prefix build/typescript typescript@5.9
