# SPDX-License-Identifier: GPL-2.0

KDIR ?= /lib/modules/$(shell uname -r)/build
MODULE ?= jt

# Debian's Python packages belong to this interpreter, whichever is first on the PATH.
python := /usr/bin/python3 -Bu

.PHONY: modules clean demo run test bench fuzz lint help need-kdir need-board

modules: need-kdir
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)" modules

clean:
	rm -rf out
	! test -d "$(KDIR)" || $(MAKE) -C "$(KDIR)" M="$(CURDIR)" clean

need-kdir:
	@test -f "$(KDIR)/Makefile" || { \
		echo "No kernel build tree at $(KDIR)."; \
		echo "Install this kernel's headers, or set KDIR. \"make demo\" needs neither."; \
		exit 1; } >&2

need-board:
	@scripts/setup.sh board

demo: need-board
	@$(python) scripts/demo.py

run: need-board
	@$(python) scripts/demo.py --shell $(MODULE)

test: need-board
	@$(python) scripts/run_tests.py $(SUITE)

bench: need-board
	@$(python) scripts/bench.py $(SUITE)

fuzz:
	@scripts/fuzz.sh

lint:
	@scripts/lint.sh

help:
	@cat scripts/help.txt
