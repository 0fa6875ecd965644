# SPDX-License-Identifier: GPL-2.0
"""Write each series with git format-patch, from a repository of just the files that change."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import recipe
from kbuild import Tree
from recipe import Series, SeriesError
from render import Renderer

EVERY_COVER = """\
None of this has run on hardware. The code was written from datasheets
with an LLM, and tested in QEMU against models of the devices that come
from the same datasheets. A fact that was misread in both would not have
been found. Tests on real modules are very welcome.

The patches are against Linux {version}."""

Commit = tuple[str, Tree]


def render_series(series: Series, base: Tree, sender: str) -> list[Commit]:
    renderer = Renderer(series, sender)
    renderer.check_names()
    commits, previous = [], base
    for index, patch in enumerate(series.patches):
        tree = renderer.render(base, index)
        # A kernel may know a vendor already.
        if tree.files != previous.files:
            commits.append((patch.message, tree))
        elif not patch.prefix:
            raise SeriesError(f'{series.name}.toml: "{patch.message.splitlines()[0]}" is empty')
        previous = tree
    renderer.check_replacements()
    return commits


class Repository:
    """A scratch repository. Of the sender's git configuration, only name and address count."""

    def __init__(self, path: Path, name: str, email: str) -> None:
        self.path = path
        self.files: set[str] = set()
        self.env = {key: value for key, value in os.environ.items() if not key.startswith("GIT_")}
        self.env |= {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
        self.git("init", "--quiet", "--initial-branch=series")
        self.git("config", "user.name", name)
        self.git("config", "user.email", email)

    def git(self, *arguments: str) -> None:
        subprocess.run(["git", *arguments], cwd=self.path, env=self.env, check=True)

    def commit(self, message: str, files: dict[str, str]) -> None:
        for path in self.files - files.keys():
            (self.path / path).unlink()
        for path, text in files.items():
            (self.path / path).parent.mkdir(parents=True, exist_ok=True)
            (self.path / path).write_text(text, encoding="utf-8")
        self.files = set(files)
        self.git("add", "--all", "--force")
        self.git("commit", "--quiet", "--signoff", "--message", message)


def kernel_version(tree: Tree) -> str:
    numbers = re.findall(r"(?m)^(?:VERSION|PATCHLEVEL|SUBLEVEL) = (\d+)", tree.read("Makefile"))
    return ".".join(numbers).removesuffix(".0")


def write_cover(path: Path, series: Series, version: str) -> None:
    subject, _, body = series.cover.partition("\n\n")
    text = path.read_text(encoding="utf-8").replace("*** SUBJECT HERE ***", subject)
    blurb = f"{body}\n{EVERY_COVER.format(version=version)}"
    path.write_text(text.replace("*** BLURB HERE ***", blurb), encoding="utf-8")


def generate(kernel: Path, out: Path, name: str, email: str) -> None:
    tree = pristine = Tree(kernel, {})
    rendered = []
    for series in recipe.load():
        commits = render_series(series, tree, f"{name} <{email}>")
        rendered.append((series, commits))
        tree = commits[-1][1]
    originals = {path: pristine.read(path) for path in tree.files if pristine.has(path)}

    with tempfile.TemporaryDirectory() as scratch:
        repository = Repository(Path(scratch), name, email)
        repository.commit("Linux", originals)
        for series, commits in rendered:
            for message, tree in commits:
                repository.commit(f"{message}\nAssisted-by: LLM", originals | tree.files)
            folder = out / series.name
            repository.git("format-patch", "--quiet", "--cover-letter", "--no-signature",
                           "--patience", f"-{len(commits)}", "-o", str(folder.resolve()))
            write_cover(folder / "0000-cover-letter.patch", series, kernel_version(pristine))
            print(f"{folder}: {len(commits)} patches and a cover letter")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kernel", type=Path)
    parser.add_argument("out", type=Path)
    parser.add_argument("name")
    parser.add_argument("email")
    try:
        generate(**vars(parser.parse_args()))
    except SeriesError as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
