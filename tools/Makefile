# SPDX-License-Identifier: GPL-2.0

PREFIX ?= /usr/local
PKG_CONFIG ?= $(CROSS_COMPILE)pkg-config
CFLAGS ?= -O2
ifeq ($(origin CC),default)
CC = $(CROSS_COMPILE)gcc
endif

LIBRARY_CFLAGS ?= $(shell $(PKG_CONFIG) --cflags libdrm libevdev)
LIBRARY_LIBS ?= $(shell $(PKG_CONFIG) --libs libdrm libevdev)
own_cflags := -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -Wall -Wextra \
	-DVERSION='"$(file <../VERSION)"'

sources := $(sort $(wildcard *.c))

panelkit: $(sources) $(wildcard *.h) ../VERSION
	$(if $(LIBRARY_LIBS),,$(error Install pkg-config and the headers of libdrm and libevdev; \
		on Debian: pkgconf libdrm-dev libevdev-dev))
	$(CC) $(own_cflags) $(LIBRARY_CFLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $(sources) \
		$(LIBRARY_LIBS)

install: panelkit
	install -D -m 755 panelkit "$(DESTDIR)$(PREFIX)/bin/panelkit"
	install -D -m 644 panelkit.1 "$(DESTDIR)$(PREFIX)/share/man/man1/panelkit.1"

clean:
	rm -f panelkit

.PHONY: install clean
