#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Install the Debian packages that the named jobs need, if any is missing.
# Usage: setup.sh board|lint|deb|packaging|series|fuzz|record...

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

declare -A packages=(
	[board]="bc bison cpio device-tree-compiler flex gcc gcc-$GUEST_TRIPLET kmod
		libc6-dev libc6-dev-$GUEST_PORT-cross lz4 make mmdebstrap python3 python3-pil
		qemu-system-arm rsync xz-utils"
	[stock]="libelf1 libdw1"
	[lint]="dt-schema flake8 git mypy python3-typeshed shellcheck sparse yamllint"
	[deb]="build-essential debhelper device-tree-compiler dh-dkms libdrm-dev libevdev-dev
		pkgconf rsync"
	[packaging]="clang dkms gcc-aarch64-linux-gnu git libelf-dev lintian yamllint"
	[series]="bc bison dt-schema flex gcc git libc6-dev make perl python3 rsync yamllint"
	[fuzz]="clang libclang-rt-dev"
	[record]="adwaita-icon-theme chromium fonts-dejavu-core gir1.2-gtk-3.0 hsetroot
		librsvg2-common lxterminal openbox python3 python3-gi python3-pil qml-qt6
		qml6-module-qtqml-workerscript qml6-module-qtquick qml6-module-qtquick-controls
		qml6-module-qtquick-templates qml6-module-qtquick-window qt6-qpa-plugins
		shared-mime-info xdotool xvfb"
)

command -v apt-get >/dev/null || die "the virtual board needs Debian: apt-get is missing"

missing=()
for job in "$@"; do
	for package in ${packages[$job]:?is no job}; do
		[ "$(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
			missing+=("$package")
	done
done
[ ${#missing[@]} = 0 ] && exit

become_root
refresh_package_lists
step "Installing ${missing[*]}" as_root env DEBIAN_FRONTEND=noninteractive \
	apt-get install -y --no-install-recommends "${missing[@]}"
