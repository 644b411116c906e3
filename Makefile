# Each target sets up all that it needs, in a private environment under .venv*/.
# It uses the Sage that SAGE= names, or else `sage` on the path, or else installs passagemath. SAGE=none insists on that.

SAGE ?= $(shell command -v sage || echo none)
PYTHON ?= python3
VENV ?= $(CURDIR)/.venv$(if $(filter none,$(SAGE)),,-sage)
export SAGE PYTHON VENV

RUN = .ci/environment
SOURCES = $(shell find sage_toric_short -name '*.py' -not -name '__main__.py')

.PHONY: demo test paper bench bench-flint doc lint sanitize installs run clean

demo:  ## a Gröbner basis of 10^30 binomials, and more
	@$(RUN) -- python doc/demo.py

test:  ## pytest, and the examples in the docstrings and the manual
	$(RUN) test -- python -m pytest -q
	$(RUN) test -- python -m tests.doctests $(SOURCES) README.rst doc/*.rst

paper:  ## every number in the paper, beside the published one
	@$(RUN) -- python doc/paper.py

bench:  ## beside LattE, barvinok, 4ti2 and Normaliz; ARGS=--help lists the parts
	test -x .venv-barvinok/bin/python || $(PYTHON) -m venv .venv-barvinok
	.venv-barvinok/bin/python -m pip install -q islpy-barvinok
	$(MAKE) SAGE=none VENV=$(CURDIR)/.venv run EXTRAS=bench \
		COMMAND="python -m benchmarks --barvinok .venv-barvinok/bin/python $(ARGS)"

bench-flint:  ## the kernel's own arithmetic beside FLINT's, whose headers it needs
	mkdir -p build && cd sage_toric_short/kernel/src && $(CXX) -std=c++17 -O3 -I. -o $(CURDIR)/build/libraries \
		$(CURDIR)/benchmarks/libraries.cpp arithmetic/*.cpp lattice/lll.cpp counting/rational_series.cpp planner/data.cpp \
		support/*.cpp -lflint -lgmp
	build/libraries

doc:  ## the manual, in doc/_build/html
	$(RUN) dev -- python -m sphinx -q -W -b html doc doc/_build/html

lint:
	$(RUN) dev -- python -m ruff check .
	$(RUN) dev -- python -m ruff format --check .
	$(RUN) dev -- python -m mypy

sanitize:  ## the kernel's tests under the address, undefined-behaviour and thread sanitizers
	$(RUN) test -- .ci/sanitize

installs:  ## install from an sdist, a wheel and git, and under each kind of Sage, and try each; ARGS names some kinds
	.ci/installs $(ARGS)

run:  ## any COMMAND in the environment, with any EXTRAS
	$(RUN) $(EXTRAS) -- $(COMMAND)

clean:
	rm -rf .venv* build doc/_build *.egg-info sage_toric_short/kernel/*.so
