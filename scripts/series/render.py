# SPDX-License-Identifier: GPL-2.0
"""Work out the kernel's tree after each patch of a series."""

import posixpath
import re

import kbuild
from csource import mask
from kbuild import Tree
from prune import any_of, prune_c, prune_yaml
from recipe import Series, SeriesError, read

BINDINGS = "Documentation/devicetree/bindings/"
PREFIXES = BINDINGS + "vendor-prefixes.yaml"
INCLUDE = re.compile(r'(?m)^#include "(.*)"\n')
# Version checks, and paths that exist only in this project
NOT_FOR_UPSTREAM = re.compile(r"PANELKIT_COMPAT|\bcompat[_/]|\bHAVE_\w+|LINUX_VERSION_CODE|"
                              r"\bdocs/\w+\.md|\bsim/|\btests/host/")


class Renderer:
    def __init__(self, series: Series, sender: str) -> None:
        self.series = series
        self.sender = sender
        self.owners = series.assign()
        self.replacements_used: set[str] = set()

    def replace(self, text: str, rules: list[list[str]]) -> str:
        for pattern, replacement in rules:
            text, count = re.subn(pattern, replacement, text, flags=re.MULTILINE)
            if count:
                self.replacements_used.add(pattern)
        return text

    def check_names(self) -> None:
        code = "\n".join(mask(read(source)) for source in self.owners
                         if not source.endswith(".yaml"))
        for name in self.series.omit + [n for patch in self.series.patches for n in patch.names]:
            if not any_of([name]).search(code):
                raise SeriesError(f"{self.series.name}.toml: no code has the name {name}")

    def check_replacements(self) -> None:
        rules = self.series.replace + [r for patch in self.series.patches for r in patch.until_then]
        for pattern, _ in rules:
            if pattern not in self.replacements_used:
                raise SeriesError(f"{self.series.name}.toml: nothing matches {pattern}")

    def move_c(self, source: str, text: str, present: list[str]) -> str:
        """Follow the moves in #include lines and in comments."""
        destination = self.series.destination

        def include(match: re.Match[str]) -> str:
            header = posixpath.normpath(posixpath.join(posixpath.dirname(source), match[1]))
            if header not in self.owners:
                raise SeriesError(f"{source} includes {header}, which is not in its series")
            path = posixpath.relpath(destination(header), posixpath.dirname(destination(source)))
            return f'#include "{path}"\n' if header in present else ""

        text = INCLUDE.sub(include, text)
        for other in self.owners:
            old, new = posixpath.basename(other), posixpath.basename(destination(other))
            if old != new:
                text = re.sub(rf"(?<![\w-]){re.escape(old)}\b", new, text)
        return text

    def move_binding(self, source: str, text: str) -> str:
        path = self.series.destination(source).removeprefix(BINDINGS)
        text = re.sub(r"(?m)^(\$id: .*?/schemas/).*", rf"\g<1>{path}#", text)
        text = re.sub(r"(?m)^maintainers:\n(  - .*\n)+",
                      lambda _: f"maintainers:\n  - {self.sender}\n", text)
        return prune_yaml(text, self.series.omit_in_bindings)

    def add_sources(self, tree: Tree, index: int) -> None:
        series, later = self.series, self.series.patches[index + 1:]
        sources = [source for source, owner in self.owners.items() if owner <= index]
        rules = [rule for patch in later for rule in patch.until_then]
        texts = {source: self.replace(read(source), rules) for source in sources}

        for source in sources:
            if source.endswith(".yaml"):
                self.add(tree, series.destination(source),
                         self.move_binding(source, texts.pop(source)))
        if not texts:
            return

        stand_ins = {path: read(file) for patch in later for path, file in patch.stand_ins.items()}
        texts |= stand_ins
        # What a test uses does not matter: no code is in the driver only for its sake.
        absent = {source: read(source) for source in self.owners
                  if source not in sources and source.startswith("drivers/")}
        names = series.omit + [name for patch in later for name in patch.names]
        for source, text in prune_c(texts, absent, names).items():
            self.add(tree, series.destination(source), self.move_c(source, text, sources))

        makefile, kconfig = kbuild.entries(series, sources, list(stand_ins))
        kbuild.install_makefile(tree, series.folder, self.replace(makefile, series.replace))
        kbuild.install_kconfig(tree, series.kconfig, self.replace(kconfig, series.replace + rules))

    def add(self, tree: Tree, path: str, text: str) -> None:
        text = self.replace(text, self.series.replace)
        if match := NOT_FOR_UPSTREAM.search(text):
            raise SeriesError(f"{path} would have {match[0]}, which means nothing in the kernel")
        tree.add(path, text)

    def render(self, base: Tree, index: int) -> Tree:
        tree = Tree(base.kernel, base.files)
        self.add_sources(tree, index)
        for patch in self.series.patches[:index + 1]:
            if patch.prefix and not has_prefix(base, patch.prefix):
                add_prefix(tree, patch.prefix)
            for path, text in patch.new_files.items():
                tree.add(path, text)
            if patch.maintainers:
                entry = patch.maintainers.replace("{sender}", self.sender)
                tree.insert("MAINTAINERS", r"^(?![A-Z]:)(\w.*)\n[A-Z]:\t", entry + "\n")
        return tree


def has_prefix(tree: Tree, prefix: str) -> bool:
    return f'"^{prefix},.*":' in tree.read(PREFIXES)


def add_prefix(tree: Tree, prefix: str) -> None:
    match = re.search(rf"(?m)^{prefix} (.*)", read("dt-bindings/vendor-prefixes.txt"))
    if not match:
        raise SeriesError(f"dt-bindings/vendor-prefixes.txt has no {prefix}")
    tree.insert(PREFIXES, r'^  "\^([\w-]+),\.\*":',
                f'  "^{prefix},.*":\n    description: {match[1]}\n')
