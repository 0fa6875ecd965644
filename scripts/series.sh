#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Write the drivers as patches for the mainline kernel, into out/series. See docs/upstream.md.
# Usage: [LINUX=/path] series.sh [--check]

export KERNEL=${KERNEL:-7.3}
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
cd "$TOP"

[[ $* =~ ^(--check)?$ ]] || die "usage: $0 [--check]"
command -v git >/dev/null || die "the series needs git"
if ! name=$(git config user.name) || ! email=$(git config user.email) ||
	[[ -z $name || -z $email ]]; then
	die "the patches need their sender: set user.name and user.email with git config"
fi

tests/host/source.sh
rm -rf out/series
/usr/bin/python3 -B scripts/series/generate.py "$KERNEL_SOURCE" out/series "$name" "$email"
[ $# = 0 ] || scripts/series/check.sh out/series
