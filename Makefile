BUILD := $(or $(MAINSTAY_BUILD),$(CURDIR)/build)
RUFF := $(BUILD)/ruff/bin/ruff

.PHONY: demo test lint development test-fallback test-versions bench zip docs format

demo:
	tools/python tools/demo.py $(BUILD)/demo

test: lint
	tools/python -m pytest tests

lint: development
	$(RUFF) check .
	$(RUFF) format --check .
	MYPYPATH=$(BUILD)/plugins tools/python -m mypy --cache-dir $(BUILD)/mypy -p mainstay

development:
	@tools/setup development

test-fallback: development
	MAINSTAY_EPANET=2.2 tools/python -m pytest tests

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

format: development
	$(RUFF) format .
	$(RUFF) check --fix .
