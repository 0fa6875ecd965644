# SPDX-License-Identifier: GPL-2.0
obj-$(if $(KBUILD_EXTMOD),m,y) += panel/ ra887x/ touch/
