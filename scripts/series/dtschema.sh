#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Print a folder with dtschema's commands, in a release that the newest kernel accepts.
# Debian 12's own is too old. The newer binary package needs newer Python libraries, but
# the original source in that package runs on the libraries that Debian 12 has.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"

suite=trixie-backports
home=$CACHE/dtschema
tmp=$CACHE/download-dtschema

# With lists of its own, so that the machine's sources stay as they are
fetch() (
	local options=(-o "Dir::Etc::SourceList=$tmp/sources.list" -o Dir::Etc::SourceParts=-
		-o "Dir::State::Lists=$tmp/lists" -o "Dir::Cache=$tmp/cache")

	echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg]" \
		"$(debian_target REPO_URI) $suite main" >"$tmp/sources.list"
	cd "$tmp" && apt-get "${options[@]}" update &&
		apt-get "${options[@]}" source --download-only dt-schema &&
		tar -C tree --strip-components=1 -xf dt-schema_*.orig.tar.*
)

# What a Python installer would write: the version, and a launcher for each command
add_commands() {
	local archive=("$tmp"/dt-schema_*.orig.tar.*) version command module

	version=${archive[0]##*_}
	echo "__version__ = '${version%.orig.*}'" >"$tmp/tree/dtschema/version.py"
	sed -n 's/^\(dt-.*\) = "\(.*\):main"$/\1 \2/p' "$tmp/tree/pyproject.toml" |
		while read -r command module; do
			install -D /dev/stdin "$tmp/tree/bin/$command" <<-EOF
				#!/usr/bin/python3
				import os, sys
				sys.path.insert(0, os.path.dirname(sys.path[0]))
				from $module import main
				sys.exit(main())
			EOF
		done
}

lock dtschema
if [ ! -d "$home" ]; then
	need_package_lists
	rm -rf "$tmp"
	mkdir -p "$tmp"/{lists/partial,cache,tree}
	step "Fetching dtschema" fetch
	add_commands
	"$tmp/tree/bin/dt-doc-validate" --version >/dev/null || die "$suite's dtschema does not run here"
	mv "$tmp/tree" "$home"
	rm -rf "$tmp"
fi
echo "$home/bin"
