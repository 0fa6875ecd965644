#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Build the Debian packages into out/, in a copy, so that the checkout stays clean.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

"$TOP/scripts/setup.sh" deb
tmp=$(mktemp -d)
trap 'rm -rf "$tmp"' EXIT

copy_source "$tmp/panelkit"
cd "$tmp/panelkit"
step "Building the packages" dpkg-buildpackage --build=binary --no-sign
mkdir -p "$TOP/out"
cp "$tmp"/panelkit{,-dkms}_*.deb "$TOP/out/"
ls "$TOP"/out/*.deb
