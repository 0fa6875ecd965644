#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Apply each patch to a copy of the kernel and check it, then run KUnit in that tree.
# Usage: KERNEL=version check.sh FOLDER-OF-SERIES

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../lib.sh"

patches=$(realpath "$1")
copy=$CACHE/series-$KERNEL/linux
objects=$CACHE/series-$KERNEL/objects
schemas=$CACHE/series-$KERNEL/schemas
configs=$CACHE/series-$KERNEL/kunit-configs
# Debian's Python packages belong to this interpreter, whichever is first on the PATH.
python=/usr/bin/python3
symbols=()

kernel_make() {
	make -s -j"$(nproc)" ARCH=um O="$objects" PYTHON3=$python W=1 "$@"
}

# silently TITLE COMMAND...: any output is a failure, as most of these tools only warn
silently() {
	local output

	output=$("${@:2}" 2>&1) && [ -z "$output" ] && return
	say "$output"
	die "$1"
}

# The files that a patch adds or changes
files_of() {
	sed -n 's|^+++ b/||p' "$@"
}

# configure y|m: set every option that the patches so far have added
configure() {
	local wanted=$objects/wanted.config

	grep ^CONFIG_ "$TOP/scripts/series/kernel.config" >"$wanted"
	[ ${#symbols[@]} = 0 ] || printf "CONFIG_%s=$1\n" "${symbols[@]}" >>"$wanted"
	kernel_make KCONFIG_ALLCONFIG="$wanted" allnoconfig || return
	! grep -vxFf "$objects/.config" "$wanted" | sed 's/^/cannot be set: /' | grep .
}

# As modules, so that a missing export shows and the kernel itself is not linked again
build() {
	local source

	configure m && kernel_make modules || return
	for source in $(files_of "$1" | grep '\.c$'); do
		[ "$objects/${source%.c}.o" -nt "$source" ] || echo "$source was not compiled"
	done
}

# The warning about MAINTAINERS comes for every new file. check_maintainers() takes its place.
check_style() {
	scripts/checkpatch.pl --strict --quiet --no-summary --ignore FILE_PATH_CHANGES "$1"
}

# Make reads all schemas. What it says about one of the kernel's own does not count.
check_bindings() {
	local ours line

	ours=$(files_of "$1" | grep '\.yaml$' | tr '\n' :)vendor-prefixes.yaml
	make -s O="$schemas" PYTHON3=$python DT_SCHEMA_FILES="$ours" dt_binding_check 2>&1 |
		while IFS= read -r line; do
			[[ $line =~ ^"$copy/"([^:]*\.yaml): && $ours != *"${BASH_REMATCH[1]}"* ]] || echo "$line"
		done
}

# Each file that a series adds must match an F: line that it adds, and the reverse.
check_maintainers() {
	local pattern file covered=()

	while read -r pattern; do
		compgen -G "$pattern" >/dev/null || echo "no file matches $pattern"
		mapfile -t -O ${#covered[@]} covered < <(compgen -G "$pattern" | xargs -rI{} find {} -type f)
	done < <(sed -n 's/^+F:\t//p' "$1"/*.patch)

	for file in $(files_of "$1"/*.patch | sort -u); do
		[[ ! -e $file || -e $KERNEL_SOURCE/$file || " ${covered[*]} " = *" $file "* ]] ||
			echo "$file has no maintainer"
	done
}

check_patch() {
	local name=${1#"$patches/"}

	say "$name"
	silently "$name does not apply" git apply --whitespace=error "$1"
	silently "$name fails checkpatch" check_style "$1"
	if grep -q '^+++ b/Documentation/devicetree/' "$1"; then
		silently "$name fails dt_binding_check" check_bindings "$1"
	fi
	if grep -q '^+++ b/drivers/' "$1"; then
		mapfile -t -O ${#symbols[@]} symbols < <(sed -n 's/^+config //p' "$1")
		silently "$name does not build cleanly" build "$1"
	fi
}

kunit() {
	$python -B tools/testing/kunit/kunit.py "$@"
}

check_kunit() {
	local log=$objects/kunit.log config cases

	for config in $(files_of "$patches"/*/*.patch | grep '\.kunitconfig$'); do
		step "Trying $config" kunit config --build_dir "$configs" --kunitconfig "$config"
	done

	say "Building the drivers into the kernel"
	silently "the drivers cannot be built in" configure y
	silently "the drivers do not build cleanly into the kernel" kernel_make vmlinux
	# The name that kunit.py runs. Make prints a line for it even with -s.
	kernel_make linux >/dev/null

	say "Running KUnit"
	kunit exec --build_dir "$objects" --timeout 1200 >"$log" 2>&1 || true
	cases=$(cat "$patches"/*/*.patch | grep -c '^+\sKUNIT_CASE')
	if ! [[ $(<"$log") =~ Ran\ ([0-9]+)\ tests:\ passed:\ ([0-9]+)$'\n' &&
		${BASH_REMATCH[1]} = "${BASH_REMATCH[2]}" && ${BASH_REMATCH[1]} -ge $cases ]]; then
		tail -n 60 "$log" >&2
		die "KUnit did not pass all $cases test cases"
	fi
	say "KUnit: ${BASH_REMATCH[2]} passed"
}

# W=1 also runs kernel-doc on each file, which the kernel's own files can do without.
build_base() {
	configure m && kernel_make cmd_checkdoc=
}

"$TOP/scripts/setup.sh" series
PATH=$("$TOP/scripts/series/dtschema.sh"):$PATH
lock "series-$KERNEL"
mkdir -p "$copy" "$objects"
step "Copying Linux $KERNEL" rsync -a --delete --exclude=/.git "$KERNEL_SOURCE/" "$copy/"
cd "$copy"
# A repository above the cache must not take the patches for its own.
export GIT_CEILING_DIRECTORIES=${copy%/*}
step "Building Linux $KERNEL without the series" build_base

for series in "$patches"/*/; do
	for patch in "$series"*.patch; do
		[[ $patch = */0000-* ]] || check_patch "$patch"
	done
	silently "MAINTAINERS does not cover ${series#"$patches/"}" check_maintainers "$series"
done
check_kunit
say "Every patch has passed, in $SECONDS s."
