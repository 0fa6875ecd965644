# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The drivers in a kernel tree: built in, under kunit.py, and taken out. Sourced by ./run.
# It works in the cached tree itself, so that only the drivers need building.

[ -z "${LINUX:-}" ] || die "this test changes the kernel's source, so it does not take LINUX="
lock "linux-$KERNEL"

fingerprint() (
	cd "$KERNEL_SOURCE" || exit
	find drivers Documentation/devicetree | sort | sha256sum
	sha256sum drivers/Kconfig drivers/Makefile Documentation/devicetree/bindings/vendor-prefixes.yaml
)

clean=$(fingerprint)
trap 'scripts/in-tree.sh remove "$KERNEL_SOURCE"' EXIT
scripts/in-tree.sh add "$KERNEL_SOURCE"
added=$(fingerprint)
scripts/in-tree.sh add "$KERNEL_SOURCE"
[ "$added" != "$clean" ]
[ "$(fingerprint)" = "$added" ]
yamllint -c "$KERNEL_SOURCE/Documentation/devicetree/bindings/.yamllint" \
	"$KERNEL_SOURCE/Documentation/devicetree/bindings/vendor-prefixes.yaml"

# build_as y|m: the board's kernel, with our drivers in it
build_as() {
	local option

	for option in DRM_PANEL_JUTOUCH_JT070TM023 DRM_PANEL_PTEC_PT804870G DRM_RA887X \
		DRM_RA887X_SPI DRM_RA887X_PARALLEL TOUCHSCREEN_PANELKIT; do
		"$KERNEL_SOURCE/scripts/config" --file "$objects/.config" --set-val $option "$1"
	done
	make -C "$KERNEL_SOURCE" O="$objects" -j"$(nproc)" ARCH=arm CROSS_COMPILE="$GUEST_TRIPLET-" \
		olddefconfig "$2"
}

objects=$PWD/../kernel
cp -a "$(kernel_dir debug)" "$objects"
build_as m modules
mkdir ../modules
find "$objects/drivers/panelkit" -name '*.ko' -exec cp -t ../modules {} +
PANELKIT_MODULES=$PWD/../modules make -C "$TOP" test SUITE="boot-pt/demo boot-wks/demo"

build_as y zImage
mkdir ../none
PANELKIT_MODULES=$PWD/../none PANELKIT_ZIMAGE=$objects/arch/arm/boot/zImage \
	make -C "$TOP" test SUITE="boot-jt/demo boot-wks/demo"

(cd "$KERNEL_SOURCE" && /usr/bin/python3 -B tools/testing/kunit/kunit.py run \
	--build_dir "$CACHE/kunit-$KERNEL" --kunitconfig drivers/panelkit/kunit 'panelkit*') |
	tee ../kunit.log
grep -E 'Ran ([0-9]+) tests: passed: \1$' ../kunit.log

trap - EXIT
scripts/in-tree.sh remove "$KERNEL_SOURCE"
[ "$(fingerprint)" = "$clean" ]
