# SPDX-License-Identifier: GPL-2.0
"""Split C source into statements, and join them again without changing a byte.

This is no C parser. It relies on the kernel's coding style: one statement on a line, and one
more tab for each level. A statement has clauses, and each clause is a head with a body. Here
the heads are "if (a) {", "} else {" and "}", and the first two have a body of one statement:

    if (a) {
            b();
    } else {
            c();
    }
"""

import re
from dataclasses import dataclass, field
from typing import Iterator

COMMENT_OR_LITERAL = re.compile(r'''/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*\'''',
                                re.DOTALL)
CONTROL = re.compile(r"(} )?(else|if|for|while|switch|scoped_guard|\w*for_each\w*)\b")
LABEL = re.compile(r"(case .*|\w+):$")
NEXT_CLAUSE = re.compile(r"}|{$|else\b|case .*:|default:")


@dataclass
class Clause:
    lead: list[str]     # the comments and empty lines above it
    head: list[str]
    code: str           # the head on one line, without comments and messages
    body: list["Statement"] = field(default_factory=list)


Statement = list[Clause]


def mask(text: str) -> str:
    """Blank out comments, and every literal but a plain name such as "raio,ra8875"."""
    def blank(match: re.Match[str]) -> str:
        if re.fullmatch(r'"[\w,./-]*"', match[0]):
            return match[0]
        return ("" if match[0][0] == "/" else '""') + "\n" * match[0].count("\n")

    return COMMENT_OR_LITERAL.sub(blank, text)


def is_complete(code: str, depth: int) -> bool:
    if code.startswith("#"):
        return not code.endswith("\\")
    if code.count("(") != code.count(")"):
        return False
    if code.endswith(")"):
        return depth == 0 or bool(CONTROL.match(code))
    return code.endswith((";", "{", "}", ",", "else", "do")) or bool(LABEL.match(code))


def depth_of(clause: Clause) -> int:
    return len(clause.head[0]) - len(clause.head[0].lstrip("\t"))


def split_clauses(text: str) -> Iterator[Clause]:
    clause = Clause([], [], "")
    for line, code in zip(text.split("\n"), mask(text).split("\n")):
        if not clause.head and not code.strip():
            clause.lead.append(line)
            continue
        clause.head.append(line)
        clause.code = f"{clause.code} {code.strip()}".strip()
        if is_complete(clause.code, depth_of(clause)):
            yield clause
            clause = Clause([], [], "")
    yield clause


def parse(text: str) -> list[Statement]:
    top: list[Statement] = []
    stack = [top]
    for clause in split_clauses(text):
        depth = min(depth_of(clause) if clause.head else 0, len(stack) - 1)
        # A label or a directive inside a function stands at the margin.
        in_function = bool(top) and top[-1][-1].code == "{"
        if in_function and depth == 0 and re.match(r"#|\w+:$", clause.code):
            depth = 1
        del stack[depth + 1:]
        if stack[depth] and NEXT_CLAUSE.match(clause.code):
            stack[depth][-1].append(clause)
        else:
            stack[depth].append([clause])
        stack.append(clause.body)
    return top


def walk(statements: list[Statement]) -> Iterator[Clause]:
    for statement in statements:
        for clause in statement:
            yield clause
            yield from walk(clause.body)


def code_of(statements: list[Statement]) -> str:
    return "\n".join(clause.code for clause in walk(statements))


def unparse(statements: list[Statement]) -> str:
    return "\n".join(line for clause in walk(statements) for line in clause.lead + clause.head)


def declared_name(statement: Statement) -> str:
    """The name that a statement at file level declares or defines, if any."""
    match = re.match(r"#define (\w+)|struct (\w+) {|(?:__\w+\(.*?\) )?\w[\w *]*[ *](\w+) ?[(\[=;]",
                     statement[0].code)
    return next(filter(None, match.groups())) if match else ""
