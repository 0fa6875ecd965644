# SPDX-License-Identifier: GPL-2.0
# What udev, X and the toolkits need to find a module. See docs/toolkits.md.

PREFIX ?= /usr/local
udev := $(PREFIX)/lib/udev
x11 := $(DESTDIR)/etc/X11

.PHONY: install

# The links lead to files that panelkit-udev writes. X passes over one that is not there.
install:
	install -Dm755 -t "$(DESTDIR)$(PREFIX)/bin" panelkit-only
	install -Dm644 -t "$(DESTDIR)$(PREFIX)/share/man/man1" panelkit-only.1
	install -Dm755 -t "$(DESTDIR)$(udev)" panelkit-udev
	install -Dm644 -t "$(DESTDIR)$(udev)/rules.d" 70-panelkit.rules
	sed -i 's|@UDEV@|$(udev)|' "$(DESTDIR)$(udev)/rules.d/70-panelkit.rules"
	install -Dm644 -t "$(x11)/panelkit-drm" x-alone.conf
	ln -sf /run/panelkit/x-module.conf "$(x11)/panelkit-drm/"
	install -Dm644 -t "$(x11)/panelkit-fbdev" x-alone.conf x-fbdev.conf
	install -d "$(x11)/xorg.conf.d"
	ln -sf /run/panelkit/x-default.conf "$(x11)/xorg.conf.d/99-panelkit.conf"
