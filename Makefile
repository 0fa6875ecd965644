# SPDX-License-Identifier: GPL-2.0

# KERNEL_SRC is Yocto's name for it.
KDIR ?= $(or $(KERNEL_SRC),/lib/modules/$(shell uname -r)/build)
PREFIX ?= /usr/local
MODULE ?= jt

kbuild = $(MAKE) -C "$(KDIR)" M="$(CURDIR)"
# Debian's Python packages belong to this interpreter, whichever is first on the PATH.
python := /usr/bin/python3 -Bu

.PHONY: modules modules_install module-list tool overlays install uninstall deb clean
.PHONY: series demo run test soak coverage bench animation fuzz lint help need-kdir need-board

modules modules_install: need-kdir
	+$(kbuild) $@

module-list: need-kdir
	@printf 'include %s\ninclude drivers/needs.mk\nlist:;@echo $$(panelkit-modules)\n' \
		"$(KDIR)/include/config/auto.conf" | $(MAKE) -sf -

tool:
	$(MAKE) -C tools

overlays:
	$(MAKE) -C overlays

install: modules tool overlays
	+@KDIR="$(KDIR)" PREFIX="$(PREFIX)" MAKE="$(MAKE)" scripts/install.sh install

uninstall:
	@PREFIX="$(PREFIX)" scripts/install.sh uninstall

deb:
	@scripts/deb.sh

series:
	@scripts/series.sh $(if $(CHECK),--check)

clean:
	rm -rf out
	$(MAKE) -C tools clean
	$(MAKE) -C overlays clean
	+! test -d "$(KDIR)" || $(kbuild) clean

need-kdir:
	@test -f "$(KDIR)/Makefile" || { \
		echo "No kernel build tree at $(KDIR)."; \
		echo "Install this kernel's headers, or set KDIR. \"make demo\" needs neither."; \
		exit 1; } >&2

need-board:
	@scripts/setup.sh board

demo: need-board
	@$(python) tests/host/demo.py

run: need-board
	@$(python) tests/host/demo.py --shell $(MODULE)

test: need-board
	@$(python) tests/host/run_tests.py $(SUITE)

soak: need-board
	@$(python) tests/host/run_tests.py --soak $(or $(ROUNDS),1000) --seed $(or $(SEED),1) $(SUITE)

coverage: need-board
	@$(python) tests/host/run_tests.py --coverage $(SUITE)

bench: need-board
	@$(python) tests/host/bench.py $(if $(RECORDINGS),--recordings "$(RECORDINGS)") $(SUITE)

animation: need-board
	@$(python) tests/host/animation.py

fuzz:
	@tests/host/fuzz.sh

lint:
	@tests/host/lint.sh

help:
	@cat scripts/help.txt
