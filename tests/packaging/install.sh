# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# make install and make uninstall, for the virtual board's kernel. Sourced by ./run.

root=$PWD/../root
mkdir -p "$root/boot" "$root/usr/local/bin"
touch "$root/boot/config.txt" "$root/usr/local/bin/other"
before=$(find "$root" | sort)
cross=(KDIR="$(kernel_dir debug)" ARCH=arm CROSS_COMPILE="$GUEST_TRIPLET-" DESTDIR="$root")
# These stand in for a pkg-config and libraries of the board's architecture.
LIBRARY_CFLAGS=$(printf -- "-idirafter $SYSROOT/usr/include/%s " . libdrm libevdev-1.0)
LIBRARY_LIBS=$(echo "$SYSROOT/usr/lib/$GUEST_TRIPLET"/lib{drm,evdev}.so.2)
cross+=(LIBRARY_CFLAGS="$LIBRARY_CFLAGS" LIBRARY_LIBS="$LIBRARY_LIBS")

make tool
tools/panelkit --version
make -j"$(nproc)" "${cross[@]}"
[ "$(find drivers -name '*.ko' | wc -l)" = 7 ]
[ "$(find "$root" -type f | wc -l)" = 2 ]

make "${cross[@]}" install
make "${cross[@]}" install
[ "$(find "$root"/lib/modules/*/updates/panelkit -name '*.ko' | wc -l)" = 7 ]
readelf -h "$root/usr/local/bin/panelkit" | grep 'Machine: *ARM'
[ -f "$root/usr/local/share/panelkit/overlays/rpi-wks-spi.dtbo" ]
grep '"/usr/local/lib/udev/panelkit-udev ' "$root/usr/local/lib/udev/rules.d/70-panelkit.rules"
[ -L "$root/etc/X11/xorg.conf.d/99-panelkit.conf" ]
cp -r "$root/usr/local/share/panelkit/overlays" ../edited
make -BC ../edited
[ "$(ls "$root/boot")" = config.txt ]

make DESTDIR="$root" uninstall
[ "$(find "$root" | sort)" = "$before" ]

# On a Pi, where the owner has an overlay of their own under one of our names
mkdir -p "$root"/{boot/firmware/overlays,etc/modprobe.d,var/lib}
touch "$root"/boot/firmware/{config.txt,bcm2712-rpi-5-b.dtb,overlays/rpi-ra8875.dtbo}
before=$(find "$root" | sort)
make "${cross[@]}" install
cmp {overlays,"$root"/boot/firmware/overlays}/rpi-wks-spi-pi5.dtbo
[ ! -s "$root/boot/firmware/overlays/rpi-ra8875.dtbo" ]
grep -x 'blacklist fb_ra8875' "$root/etc/modprobe.d/panelkit.conf"
make DESTDIR="$root" uninstall
[ "$(find "$root" | sort)" = "$before" ]

[ -z "$(git status --porcelain)" ]
