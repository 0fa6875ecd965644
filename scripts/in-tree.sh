#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Put the drivers, their bindings and their KUnit suites into a kernel tree, or take them out.
# Usage: in-tree.sh add|remove KERNEL-TREE

set -euo pipefail

top=$(cd "$(dirname "$0")/.." && pwd)
mark='# panelkit'
bindings=Documentation/devicetree/bindings
prefixes=$bindings/vendor-prefixes.yaml

if [[ $# != 2 || ! $1 =~ ^(add|remove)$ ]]; then
	echo "Usage: $0 add|remove KERNEL-TREE" >&2
	exit 2
fi
if [[ ! -f $2/drivers/Kconfig || ! -f $2/$prefixes ]]; then
	echo "error: $2 is no kernel source tree" >&2
	exit 1
fi
cd "$2"

# The list is of the schemas that we put there, so that none of the kernel's own is removed.
remove() {
	[ ! -f drivers/panelkit/schemas ] || xargs rm -f <drivers/panelkit/schemas
	rm -rf drivers/panelkit
	sed -i "/ $mark\$/d" drivers/Kconfig drivers/Makefile $prefixes
}

add_prefix() {
	! grep -qF "\"^$1,.*\":" $prefixes || return 0
	LC_ALL=C awk -v prefix="$1," -v name="$2" -v mark="$mark" '
		!done && /^  "\^[a-z0-9-]+,\.\*":/ && substr($1, 3) > prefix {
			printf "  \"^%s.*\": %s\n    description: %s %s\n", prefix, mark, name, mark
			done = 1
		}
		{ print }' $prefixes >$prefixes.new
	mv $prefixes.new $prefixes
}

add() {
	local schema prefix name

	mkdir drivers/panelkit
	(cd "$top" && find Kconfig drivers kunit -type f \( -name '*.[ch]' -o -name 'Kconfig' -o \
		-name Makefile -o -name features.mk -o -name .kunitconfig \) ! -name '*.mod.c' -print0 |
		xargs -0 cp --parents -t "$OLDPWD/drivers/panelkit")
	cat >drivers/panelkit/Makefile <<-'EOF'
		# SPDX-License-Identifier: GPL-2.0
		include $(srctree)/drivers/panelkit/drivers/compat/features.mk
		obj-y += drivers/ kunit/
	EOF
	sed -i "\$i source \"drivers/panelkit/Kconfig\" $mark" drivers/Kconfig
	sed -i "\$a obj-y += panelkit/ $mark" drivers/Makefile

	while read -r schema; do
		if [ -e "$bindings/$schema" ]; then
			echo "Keeping this kernel's own $schema" >&2
		else
			cp "$top/dt-bindings/$schema" "$bindings/$schema"
			echo "$bindings/$schema" >>drivers/panelkit/schemas
		fi
	done < <(find "$top/dt-bindings" -name '*.yaml' -printf '%P\n')

	while read -r prefix name; do
		add_prefix "$prefix" "$name"
	done <"$top/dt-bindings/vendor-prefixes.txt"
	echo 'The options are under "Device Drivers", "panelkit touch display modules".'
}

remove
[ "$1" = remove ] || add
