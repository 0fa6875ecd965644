#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The work of "make install" and "make uninstall". No boot file is changed.
# A manifest lists each file installed, and each folder that had to be made.

set -euo pipefail
cd "$(dirname "$0")/.."
PATH=$PATH:/usr/sbin:/sbin

root=${DESTDIR:-}
manifest=$root$PREFIX/share/panelkit/manifest

# Under DESTDIR that is for whoever puts the files in their real place.
refresh_module_index() {
	local release

	[ -z "$root" ] || return 0
	sed -n 's|^/lib/modules/\([^/]*\)/.*\.ko.*|\1|p' <<<"$1" | sort -u | while read -r release; do
		[ ! -d "/lib/modules/$release" ] || depmod -a "$release"
	done
}

install_files() {
	local path listed=

	stage=$(mktemp -d)
	trap 'rm -rf "$stage"' EXIT
	"$MAKE" -s modules_install KDIR="$KDIR" INSTALL_MOD_PATH="$stage" \
		INSTALL_MOD_DIR=updates/panelkit DEPMOD=true
	find "$stage" -name 'modules.*' -delete
	"$MAKE" -s -C tools install DESTDIR="$stage" PREFIX="$PREFIX"
	"$MAKE" -s -C packaging/desktop install DESTDIR="$stage" PREFIX="$PREFIX"
	install -Dm644 -t "$stage$PREFIX/share/panelkit/overlays" overlays/*

	# An earlier install, for another kernel perhaps, stays on the list.
	[ ! -f "$manifest" ] || listed=$(cat "$manifest")$'\n'
	[ -z "$root" ] || mkdir -p "$root"
	while read -r path; do
		if [ -L "$stage$path" ]; then
			ln -sfT "$(readlink "$stage$path")" "$root$path"
		elif [ -f "$stage$path" ]; then
			install -m "$(stat -c %a "$stage$path")" "$stage$path" "$root$path"
		elif [ -d "$root$path" ]; then
			continue
		else
			mkdir -m 755 "$root$path"
		fi
		listed+=$path$'\n'
	done < <(find "$stage" -mindepth 1 -printf '/%P\n')

	printf %s "$listed" | LC_ALL=C sort -ru >"$manifest"
	refresh_module_index "$listed"
	echo "Installed. The overlays are in $PREFIX/share/panelkit/overlays."
	scripts/pi-files.sh add overlays || echo "Copy them to the boot partition yourself." >&2
}

uninstall_files() {
	local path listed

	if [ ! -f "$manifest" ]; then
		echo "Nothing to remove: there is no $manifest" >&2
		exit 1
	fi

	scripts/pi-files.sh remove || echo "Some overlays are left on the boot partition." >&2
	listed=$(cat "$manifest")
	rm "$manifest"
	while read -r path; do
		if [ -d "$root$path" ]; then
			rmdir --ignore-fail-on-non-empty "$root$path"
		else
			rm -f "$root$path"
		fi
	done <<<"$listed"
	refresh_module_index "$listed"
}

"$1_files"
