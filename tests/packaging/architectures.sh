# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# No warning at W=1 on the other architectures, or with clang. Sourced by ./run.

# compile NAME MAKE-ARGUMENTS...: against a kernel that is prepared, but not built
compile() {
	local objects=$CACHE/headers-$KERNEL-$1

	if [ ! -f "$objects/stamp" ]; then
		mkdir -p "$objects"
		printf 'CONFIG_%s\n' 64BIT=y MODULES=y SUSPEND=y OF=y I2C=y SPI=y GPIOLIB=y REGULATOR=y \
			INPUT=y INPUT_TOUCHSCREEN=y DEBUG_FS=y BACKLIGHT_CLASS_DEVICE=y DRM=y \
			DRM_FBDEV_EMULATION=y DRM_PANEL_LVDS=m DRM_VKMS=m >"$objects/wanted.config"
		make -C "$KERNEL_SOURCE" O="$objects" "${@:2}" KCONFIG_ALLCONFIG=wanted.config allnoconfig
		make -C "$KERNEL_SOURCE" O="$objects" "${@:2}" -j"$(nproc)" modules_prepare
		touch "$objects/stamp"
	fi

	git clean -qdfx
	make -C "$objects" M="$PWD" "${@:2}" -j"$(nproc)" W=1 KCFLAGS=-Werror drivers/
	[ "$(find drivers -name '*.o' | wc -l)" -ge "$(git ls-files 'drivers/*.c' | wc -l)" ]
}

compile arm64 ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-
compile x86_64 ARCH=x86_64
compile x86_64-clang ARCH=x86_64 CC=clang
