# SPDX-License-Identifier: GPL-2.0
"""Turn our Makefiles and Kconfig into entries in the kernel's, and keep its lists sorted."""

import posixpath
import re
from dataclasses import dataclass
from pathlib import Path

from recipe import Series, SeriesError, find, read


class Tree:
    """The files that a series changes or adds, on top of a kernel's source."""

    def __init__(self, kernel: Path, files: dict[str, str]) -> None:
        self.kernel = kernel
        self.files = dict(files)

    def has(self, path: str) -> bool:
        return (self.kernel / path).exists()

    def read(self, path: str) -> str:
        if path in self.files:
            return self.files[path]
        if not self.has(path):
            raise SeriesError(f"the kernel has no {path}")
        return (self.kernel / path).read_text(encoding="utf-8")

    def add(self, path: str, text: str) -> None:
        if self.has(path):
            raise SeriesError(f"the kernel already has {path}")
        self.files[path] = text

    def insert(self, path: str, key_pattern: str, entry: str) -> None:
        """Add an entry to a list. Few lists are fully sorted, so take the place that fits best."""
        text = self.read(path)
        pattern = re.compile(key_pattern, re.MULTILINE)
        key = pattern.findall(entry)[0].lower()
        others = [(match.start(), match[1].lower()) for match in pattern.finditer(text)]
        if not others:
            raise SeriesError(f"{path}: found no list for {key}")
        if any(other == key for _, other in others):
            raise SeriesError(f"{path} already has {key}")

        score, places = 0, []
        for start, other in others:
            places.append((score, start))
            score += 1 if other < key else -1
        start = max(places)[1]
        self.files[path] = text[:start] + entry + text[start:]


@dataclass
class Module:
    symbol: str
    name: str
    sources: list[str]


def read_modules() -> list[Module]:
    modules = []
    for makefile in find("drivers/*/Makefile") + ["kunit/Makefile"]:
        text, folder = read(makefile).replace("\\\n", " "), posixpath.dirname(makefile)
        for symbol, targets in re.findall(r"(?m)^obj-\$\(CONFIG_(\w+)\) \+= (.*)", text):
            for name in re.findall(r"(\S+)\.o", targets):
                parts = " ".join(re.findall(rf"(?m)^{name}-y [:+]= (.*)", text)) or f"{name}.o"
                sources = [f"{folder}/{part}.c" for part in re.findall(r"(\S+)\.o", parts)]
                modules.append(Module(symbol, name, sources))
    return modules


def makefile_entry(series: Series, module: Module) -> str:
    objects = sorted(posixpath.relpath(series.destination(source), series.folder)[:-1] + "o"
                     for source in module.sources)
    entry = f"obj-$(CONFIG_{module.symbol}) += {module.name}.o\n"
    if objects != [f"{module.name}.o"]:
        separator = " \\\n\t" if len(objects) > 1 else " "
        entry += separator.join([f"{module.name}-y :=", *objects]) + "\n"
    return entry


def kconfig_entry(series: Series, symbol: str) -> str:
    if symbol == series.test_symbol:
        return f"config {symbol}\n{series.test_kconfig}"
    match = re.search(rf"(?m)^config {symbol}\n(?:\t.*\n|\n(?=\t))+", read("Kconfig"))
    if not match:
        raise SeriesError(f"Kconfig has no entry for {symbol}")
    return match[0]


def entries(series: Series, sources: list[str], stand_ins: list[str]) -> tuple[str, str]:
    """The Makefile and Kconfig entries for these files. Stand-ins are part of the first module."""
    modules = []
    for module in read_modules():
        module.sources = [source for source in module.sources if source in sources]
        if module.sources:
            if module.sources[0].startswith("kunit/"):
                module.symbol = series.test_symbol
            modules.append(module)

    built = {source for module in modules for source in module.sources}
    for source in sources:
        if source.endswith(".c") and source not in built:
            raise SeriesError(f"{source} is in no module of its Makefile")
    if modules:
        modules[0].sources += stand_ins
    symbols = dict.fromkeys(module.symbol for module in modules)
    return ("\n".join(makefile_entry(series, module) for module in modules),
            "\n".join(kconfig_entry(series, symbol) for symbol in symbols))


SPDX = "# SPDX-License-Identifier: GPL-2.0\n\n"
OBJECT_LINE = r"^obj-\$\(CONFIG_(\w+)\)"


def install_makefile(tree: Tree, folder: str, text: str) -> None:
    if tree.has(f"{folder}/Makefile"):
        for entry in text.rstrip().split("\n\n"):
            tree.insert(f"{folder}/Makefile", OBJECT_LINE, entry + "\n")
        return
    parent, name = posixpath.split(folder)
    tree.add(f"{folder}/Makefile", SPDX + text)
    tree.insert(f"{parent}/Makefile", OBJECT_LINE, f"{text.split()[0]} += {name}/\n")


def install_kconfig(tree: Tree, path: str, text: str) -> None:
    if tree.has(path):
        for entry in re.split(r"(?m)^(?=config )", text)[1:]:
            tree.insert(path, r"^config (\w+)", entry.rstrip() + "\n\n")
        return
    parent = posixpath.dirname(posixpath.dirname(path))
    tree.add(path, SPDX + text)
    tree.insert(f"{parent}/Kconfig", r'^source "(.*)"', f'source "{path}"\n')
