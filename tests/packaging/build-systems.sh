# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The make calls of the Yocto recipe and the Buildroot package. Sourced by ./run.

objects=$(kernel_dir debug)
release=$(cat "$objects/include/config/kernel.release")
cross=(ARCH=arm CROSS_COMPILE="$GUEST_TRIPLET-")
out=$PWD/..

# A kernel that is too old gets one line, before anything is compiled.
refusal=$(make -f drivers/compat/features.mk VERSION=5 PATCHLEVEL=10 2>&1) && die "5.10 was accepted"
[[ $refusal == *"Linux 5.10 is too old"* && $refusal != *$'\n'* ]]

# Yocto's module class, with its split of kernel source and build products
grep -qF "md5=$(md5sum <LICENSE | cut -c1-32)" packaging/yocto/panelkit_git.bb
CROSS_COMPILE=arm-poky-linux- make tool PKG_CONFIG=pkg-config CC=gcc CFLAGS=-O2 LDFLAGS=-Wl,-O1
env "${cross[@]}" make -j"$(nproc)" KERNEL_SRC="$KERNEL_SOURCE" KERNEL_PATH="$KERNEL_SOURCE" \
	KERNEL_VERSION="$release" CC="$GUEST_TRIPLET-gcc" O="$objects"
env "${cross[@]}" make KERNEL_SRC="$KERNEL_SOURCE" DEPMOD=echo CC="$GUEST_TRIPLET-gcc" O="$objects" \
	MODLIB="$out/yocto/lib/modules/$release" modules_install
make -C tools install DESTDIR="$out/yocto" PREFIX=/usr
[ "$(find "$out/yocto" -name '*.ko' -o -name panelkit | wc -l)" = 8 ]

# Buildroot: the package's own commands as it has them, and those of its kernel-module rules
make -sf - <<EOF
include packaging/buildroot/panelkit.mk
TARGET_CONFIGURE_OPTS = CC=gcc CFLAGS=-Os PKG_CONFIG=pkg-config
TARGET_DIR = $out/buildroot
./package:
	test -n "\$(PANELKIT_SITE)"
	\$(PANELKIT_BUILD_CMDS)
	\$(PANELKIT_INSTALL_TARGET_CMDS)
EOF
cmp -s "$out"/{yocto,buildroot}/usr/bin/panelkit && die "the other build's binary was taken"
for target in modules modules_install; do
	make -C "$objects" "${cross[@]}" INSTALL_MOD_PATH="$out/buildroot" PWD="$PWD/." M="$PWD/." \
		DEPMOD=true "$target"
done
[ "$(find "$out/buildroot" -name '*.ko' -o -name panelkit | wc -l)" = 8 ]
