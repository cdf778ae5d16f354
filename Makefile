BUILD := $(or $(MAINSTAY_BUILD),$(CURDIR)/build)
RUFF := $(BUILD)/ruff/bin/ruff
# The test processes fill the cores, so the threads of BLAS would only wait for each other.
PYTEST := OPENBLAS_NUM_THREADS=1 tools/python -m pytest --numprocesses auto --maxprocesses 4 --dist worksteal tests

.PHONY: demo test pytest lint development test-slow test-fallback test-versions bench zip docs pictures format

demo:
	tools/python tools/demo.py $(BUILD)/demo

# Side by side, as the checks of lint use only one core.
test: development
	$(MAKE) --no-print-directory --jobs 2 lint pytest

pytest: development
	$(PYTEST) -m "not slow"

test-slow: development
	$(PYTEST) -m slow

lint: development
	$(RUFF) check .
	$(RUFF) format --check .
	MYPYPATH=$(BUILD)/plugins:$(BUILD)/stubs tools/python -m mypy --cache-dir $(BUILD)/mypy -p mainstay
	tools/python -m bandit --quiet --recursive __init__.py plugin algorithms engine
	tools/python tools/find_secrets.py

development:
	@tools/setup development

test-fallback: development
	MAINSTAY_EPANET=2.2 $(PYTEST)

test-versions:
	tools/test_in_chroot trixie
	tools/test_in_chroot testing

bench: development
	test -d $(BUILD)/peers/graphillion || tools/python -m pip install -q --no-deps --target $(BUILD)/peers graphillion
	tools/python tools/bench.py $(ROWS)

zip:
	python3 tools/package.py --email '$(EMAIL)' --repository '$(REPOSITORY)' --tracker '$(TRACKER)' --homepage '$(HOMEPAGE)'

docs:
	tools/python tools/reference.py

pictures: development
	tools/python tools/pictures.py

format: development
	$(RUFF) format .
	$(RUFF) check --fix .
