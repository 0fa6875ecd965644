# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# "make series": its sender, its content and its errors. Sourced by ./run.
# "make series CHECK=1" has the kernel's own checks.

export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
sender='Tést Sender <sender@example.org>'
unset KERNEL LINUX

# fails_with MESSAGE: and leaves no patches. The checkout is then restored.
fails_with() {
	if scripts/series.sh 2>../error; then false; fi
	[ "$(wc -l <../error)" = 1 ]
	grep -F "$1" ../error
	[ ! -e out/series ]
	git checkout -q . && git clean -qf
}

lacks() {
	if grep -rE "$@"; then false; fi
}

fails_with 'set user.name and user.email'
git config user.name "${sender% <*}"
fails_with 'set user.name and user.email'
git config user.email sender@example.org

# The sender's habits must not change the patches.
git config diff.noprefix true
make series
mv out/series ../series
[ "$(grep -l '^None of this has run on hardware' ../series/*/0000-* | wc -l)" = 3 ]
lacks 'HERE \*\*\*|The panelkit maintainers|raio,crystal-hz|focaltech,ft5x06' ../series

# Each series applies alone, as each goes to another list.
git init -q ../linux
sed -n 's|^--- a/||p' ../series/*/*.patch | sort -u |
	rsync --files-from=- --ignore-missing-args "$CACHE/linux-7.3" ../linux
linux=(git -C ../linux -c user.name=Maintainer -c user.email=maintainer@example.org)
"${linux[@]}" add .
"${linux[@]}" commit -qm Linux
"${linux[@]}" tag base
for series in "$PWD"/../series/*/; do
	"${linux[@]}" checkout -q -b "$(basename "$series")" base
	"${linux[@]}" am --empty=drop "$series"*.patch
	[ "$("${linux[@]}" log --format='%an <%ae>%n%(trailers:key=Signed-off-by,valueonly)' base.. |
		grep . | sort -u)" = "$sender" ]
	"${linux[@]}" grep -l "$sender" -- MAINTAINERS
	"${linux[@]}" grep -l "$sender" -- '*.yaml'
done

# In the end, the kernel has our files as they are.
"${linux[@]}" checkout -q 2-controller
for folder in bus kms plan update; do
	diff -r drivers/ra887x/$folder ../linux/drivers/gpu/drm/ra887x/$folder
done

touch kunit/new-test.c
fails_with 'kunit/new-test.c is in no patch'
touch drivers/touch/new.c
fails_with 'drivers/touch/new.c is in no module of its Makefile'
rm drivers/ra887x/debugfs.c
fails_with 'no file matches drivers/ra887x/debugfs.c'
sed -i 's/cache_mb/cache_size/g' drivers/ra887x/*/*.c
fails_with 'no code has the name cache_mb'
sed -i 's/PANELKIT_KUNIT_/TEST_/' kunit/*.h
fails_with 'nothing matches PANELKIT_KUNIT_'
printf 'int f(void)\n{\n\treturn cache_mb;\n}\n' >>drivers/ra887x/board.c
fails_with 'drivers/ra887x/board.c: cannot take cache_mb out of "return cache_mb;"'
printf '#ifdef HAVE_THIS\n#endif\n' >>drivers/ra887x/board.c
fails_with 'would have HAVE_THIS'
