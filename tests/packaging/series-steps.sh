# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The unfinished drivers in the middle of the series, on the virtual board. Sourced by ./run.

git config user.name Sender
git config user.email sender@example.org
env -u KERNEL -u LINUX make series

steps=$(realpath ..)/steps
mkdir "$steps"
cat >"$steps/Kbuild" <<EOF
include $PWD/drivers/compat/features.mk
export CONFIG_DRM_RA887X := m
export CONFIG_DRM_RA887X_SPI := m
export CONFIG_DRM_RA887X_PARALLEL := m
export CONFIG_TOUCHSCREEN_PANELKIT := m
subdir-ccflags-y += \$(PANELKIT_COMPAT)/\$(HEADER)
obj-m += \$(FOLDER)/
EOF

# try_steps SERIES FOLDER COMPAT-HEADER: build and test after each patch that $tests names
try_steps() {
	local patch part tried=0

	for patch in "$PWD/out/series/$1"/*.patch; do
		grep -q "^+++ b/$2/" "$patch" || continue
		git -C "$steps" apply --include="$2/*" "$patch"
		for part in "${!tests[@]}"; do
			[[ $patch = *$part* ]] || continue
			guest_make debug M="$steps" FOLDER="$2" HEADER="$3" modules
			PANELKIT_MODULES=$steps/$2 make -C "$TOP" test SUITE="${tests[$part]}"
			tried=$((tried + 1))
		done
	done
	[ "$tried" = ${#tests[@]} ]
}

# By a part of the patch's name. Only tests that do not read the driver's debugfs can be used.
picture=display-boards/crystal_from_clocks_sets_the_plls
declare -A tests=(
	[LT768x-on-SPI]="display/any_buffer display/rotations:lt768x"
	[Add-the-RA8876]=$picture:ra8876
	[Add-the-RA8875.]=$picture:ra8875
	[resistive]=resistive/taps_and_drags:int
	[parallel-buses]=display-buses/bad_buses
	[SPI-wiring]=$picture:lt768x
	[operations-of-the-2D]=$picture
	[Plan-updates]=updates/a_distant_change_hides_no_scroll
	[already-running]=handover-display/console_replaces_the_logo
)
try_steps 2-controller drivers/gpu/drm/ra887x kms.h

tests=([FT5x06-style]="touch/contacts_equal_the_gesture:pt")
try_steps 3-touch drivers/input/touchscreen/panelkit touch.h
