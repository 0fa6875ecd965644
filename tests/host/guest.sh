#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Build all that the virtual board boots, and print the folder that holds it.
# Usage: [COVERAGE=1] guest.sh debug|fast
# BOARD=arm64 has only the flavour that Debian builds.
# The packaging tests bring drivers of their own, in PANELKIT_MODULES or PANELKIT_ZIMAGE.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"

flavour=$1
"$TOP/scripts/setup.sh" board
"$TOP/tests/host/sysroot.sh"
if [ "$BOARD" = arm64 ]; then
	flavour=stock
	"$TOP/scripts/setup.sh" stock
	"$TOP/tests/host/stock-kernel.sh"
	image=$(kernel_dir stock)/image
else
	"$TOP/tests/host/kernel.sh" "$flavour"
	image=$(kernel_dir "$flavour")/arch/arm/boot/zImage
fi

out=$WORK/$KERNEL-$flavour${COVERAGE:+-coverage}
root=$out/root
programs=$WORK/programs-$BOARD
lock "$(basename "$WORK")-${out##*/}"

build_programs() (
	lock "$(basename "$WORK")-programs-$BOARD"
	copy_source "$programs" &&
		make -C "$programs/tests" -j"$(nproc)" CC=$GUEST_TRIPLET-gcc SYSROOT="$SYSROOT" &&
		make -C "$programs/tools" CROSS_COMPILE=$GUEST_TRIPLET- CFLAGS="-O2 -Werror" \
			LIBRARY_CFLAGS="$(printf -- "-idirafter $SYSROOT/usr/include/%s " . libdrm libevdev-1.0)" \
			LIBRARY_LIBS="$(echo "$SYSROOT/usr/lib/$GUEST_TRIPLET"/lib{drm,evdev}.so.2)"
)

board_source() {
	if [ "$BOARD" = arm ]; then
		preprocess_dts "$TOP/sim/dts/board.dts"
	else
		/usr/bin/python3 -B "$TOP/tests/host/board.py" "$out/virt.dtb" && dtc -q "$out/virt.dtb" &&
			preprocess_dts "$TOP/sim/dts/sockets.dts"
	fi
}

build_devicetrees() {
	local source name modules='*'

	[ "$BOARD" = arm ] || modules=wks
	mkdir -p "$root/board"
	for source in "$TOP"/sim/dts/*.dtsi; do
		preprocess_dts "$source" >"$root/board/${source##*/}" || return
	done
	board_source | dtc -q -@ -O dtb -o "$out/board.dtb" - || return
	for source in "$TOP"/sim/dts/$modules.dtso; do
		name=$(basename "$source" .dtso)
		compile_dts "$source" "$out/$name.dtbo" &&
			fdtoverlay -i "$out/board.dtb" -o "$out/$name.dtb" "$out/$name.dtbo" || return
	done
	# shellcheck disable=SC2231 # it is a pattern
	for source in "$TOP"/tests/released/*/$modules.dtbo; do
		name=$(basename "${source%/*}")-$(basename "$source" .dtbo)
		fdtoverlay -i "$out/board.dtb" -o "$out/$name.dtb" "$source" || return
	done
}

our_modules() {
	if [ -n "${PANELKIT_MODULES:-}" ]; then
		find "$PANELKIT_MODULES" "$out/modules/sim" -name '*.ko'
	else
		sed "s|^\([^/]\)|$out/modules/\1|; s/\.o\$/.ko/" "$out/modules/modules.order"
	fi
}

pack() {
	local modules

	cp -a "$(kernel_dir "$flavour")/root/." "$root/" || return
	modules=$(echo "$root"/lib/modules/*)
	mkdir -p "$modules/updates" "$root/bin" "$root/etc/modprobe.d"
	our_modules | xargs cp -t "$modules/updates" &&
		depmod -b "$root" "${modules##*/}" &&
		echo "blacklist fb_ra8875" >"$root/etc/modprobe.d/peers.conf" &&
		cp "$programs"/{tests/e2e,tools/panelkit} "$TOP"/tests/guest/* "$root/bin/" &&
		make -sC "$TOP/packaging/desktop" install DESTDIR="$root/desktop" &&
		cp -r "$TOP"/{tests/clients/{apps,igt-failures.txt},docs/toolkits.md} "$root/desktop/" &&
		mv "$root/bin/init" "$root/" && mv "$root/bin/motd" "$root/etc/" &&
		/usr/bin/python3 -B "$TOP/tests/host/initramfs.py" "$SYSROOT" "$root" "$out"
}

rm -rf "$root"
copy_source "$out/modules"
step "Building the modules" guest_make "$flavour" M="$out/modules" PANELKIT_BOARD=1 \
	PANELKIT_COVERAGE="${COVERAGE:-}" CONFIG_DEBUG_INFO_BTF_MODULES= modules
step "Building the guest's programs" build_programs
step "Building the devicetrees" build_devicetrees
step "Packing the root file system" pack
cp "${PANELKIT_ZIMAGE:-$image}" "$out/zImage"
echo "$out"
