#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Unpack Debian 13's toolkits into the cache, and print the folder. They are too large for an
# initramfs, so the guest mounts that folder and runs them in a chroot.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"

root=$CACHE/toolkits
packages=(
	base-files coreutils dash grep sed util-linux fonts-dejavu-core libc-bin udev libinput-tools seatd
	qml-qt6 qml6-module-qtquick qt6-qpa-plugins qt6-wayland libgl1-mesa-dri libegl1 libgles2
	xserver-xorg-core xserver-xorg-input-libinput xserver-xorg-video-fbdev xinit
	cage python3-sdl2 plymouth libts-bin unl0kr
	gstreamer1.0-tools gstreamer1.0-plugins-base gstreamer1.0-plugins-good
	gstreamer1.0-plugins-bad
	# What a build of IGT links to
	libcairo2 libdw1t64 libkmod2 libpciaccess0 libproc2-0 libunwind8
)

lock toolkits
if ! is_current "$root.stamp" "${packages[*]}"; then
	need_package_lists
	rm -rf "$root"
	step "Fetching the toolkits (once)" mmdebstrap --mode=chrootless --variant=extract \
		--arch="$GUEST_PORT" --skip=check/qemu --skip=check/chrootless \
		--include="${packages[*]}" trixie "$root" "$(debian_target REPO_URI)"
	mkdir -p "$root/usr/local"
	echo "${packages[*]}" >"$root.stamp"
fi
echo "$root"
