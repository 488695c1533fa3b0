CARGO ?= cargo
PYTHON ?= python3

# CHANNELS/RANKS/QUEUE_DEPTH: the smallest build, the default, odd sizes and the largest.
LINT_SIZES := 1/1/8 1/2/32 2/3/12 8/16/64
# CHANNELS/DIMMS/QUEUE_DEPTH, likewise.
FBDIMM_LINT_SIZES := 1/1/2 1/8/48 2/3/12 8/8/64
PYTHON_FILES = $(shell find * \( -name target -o -name build \) -prune -o -name '*.py' -print)

# $(call with-tools,NAME) starts a command that sees the tools in .tools/NAME.
with-tools = PATH="$(CURDIR)/.tools/$1/bin:$$PATH" PYTHONPATH="$(CURDIR)/.tools/$1"

# $(call lint-top,MODULE,ITS SECOND PARAMETER,SIZES)
lint-top = for size in $3; do \
	    set -- $$(echo $$size | tr / ' '); \
	    set -- $1 CHANNELS=$$1 $2=$$2 QUEUE_DEPTH=$$3; \
	    echo "verilator --lint-only -Wall: $$*"; \
	    $(CARGO) run --quiet --locked -p twindimm-verilator --example lint -- rtl "$$@" || exit; \
	done

.PHONY: help run test lint lint-rust lint-rtl lint-python bench bottom-most synth release verilator clean

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  make %-12s %s\n", $$1, $$2 }' Makefile

run: verilator release ## Replay the example through both twins, and write build/example.vcd
	@mkdir -p build
	$(CARGO) run --quiet --release --locked --bin twindimm -- run --engine cosim --vcd build/example.vcd

test: verilator ## Run the tests
	$(CARGO) test --workspace --locked

lint: lint-rust lint-rtl lint-python ## Run the three linters below

lint-rust: ## Check the Rust with rustfmt and clippy
	$(CARGO) fmt --all --check
	$(CARGO) clippy --workspace --all-targets --locked -- -D warnings

lint-rtl: verilator ## Check rtl/ with verilator --lint-only -Wall, at several sizes
	@$(call lint-top,dram_controller,RANKS,$(LINT_SIZES))
	@$(call lint-top,fbdimm_memory,DIMMS,$(FBDIMM_LINT_SIZES))

lint-python: ## Check the Python with ruff and mypy
	@$(PYTHON) scripts/tools.py lint
	.tools/lint/bin/ruff check $(PYTHON_FILES)
	.tools/lint/bin/ruff format --check $(PYTHON_FILES)
	$(call with-tools,lint) $(PYTHON) -m mypy $(PYTHON_FILES)

bench: release ## Measure simulation speed; options go in BENCH_ARGS
	$(PYTHON) bench/speed.py $(BENCH_ARGS)

bottom-most: release ## Write docs/bottom-most.md; TWINDIMM_SHARED names the public traces' folder
	$(PYTHON) -m studies.bottom_most

synth: ## Synthesize, place and route for an ECP5 FPGA; options go in SYNTH_ARGS
	@$(PYTHON) scripts/tools.py synth
	$(call with-tools,synth) $(PYTHON) testbench/fpga/synth.py $(SYNTH_ARGS)

release: ## Build target/release/twindimm
	$(CARGO) build --release --locked --bin twindimm

verilator: ## Install Verilator into your cache folder, unless you have one
	@$(PYTHON) scripts/tools.py verilator

clean: ## Remove all that was built or installed in this folder
	$(CARGO) clean
	rm -rf build .tools .mypy_cache .ruff_cache
