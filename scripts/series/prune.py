# SPDX-License-Identifier: GPL-2.0
"""Work out what a driver looks like before a feature is added, from the feature's names.

Every statement that has one of the names is removed. So is all that only those statements
used: functions, variables, structs and macros. With the name "b", this function loses its
first four lines, and "static int b(void)" goes too:

    int ret;
    ret = b();
    if (ret)
            return ret;
    return c();

A statement that cannot simply go, such as "return b();", is reported as an error.
"""

import re
from collections import Counter
from typing import Iterator

from csource import CONTROL, Clause, Statement, code_of, declared_name, parse, unparse, walk
from recipe import SeriesError

Files = dict[str, list[Statement]]

REGISTER = re.compile(r"#define(  |.*(0x|BIT\(|GENMASK\())")
ERROR_CHECK = re.compile(r"if \((ret|error)\)")
DECLARATION = re.compile(r"(?!return|goto|else)(?:\w+ )+\**(\w+)(?:\[\w*\])?(?: = .*|, .*|;)")


def any_of(names: list[str]) -> re.Pattern[str]:
    return re.compile(rf"(?<!\w)(?:{'|'.join(names) or '(?!)'})(?!\w)")


def promote(clause: Clause, lead: list[str]) -> list[Statement]:
    """Move the body of the only branch that is left into the place of its statement."""
    for inner in walk(clause.body):
        inner.lead = [line.removeprefix("\t") for line in inner.lead]
        inner.head = [line.removeprefix("\t") for line in inner.head]
    clause.body[0][0].lead[:0] = lead
    return clause.body


def without_cases(switch: Statement, names: re.Pattern[str]) -> list[Statement]:
    switch[1:-1] = [case for case in switch[1:-1] if not names.search(case.code)]
    if [case.code for case in switch[1:-1]] == ["default:"]:
        return promote(switch[1], switch[0].lead)
    return [switch]


def remove_needless_braces(statement: Statement) -> None:
    branches = statement[:-1]
    if statement[-1].code != "}" or any(len(list(walk(b.body))) != 1 for b in branches):
        return
    for branch in branches:
        branch.head[0] = branch.head[0].replace("} else", "else")
        branch.head[-1] = branch.head[-1].removesuffix(" {")
        branch.code = branch.code.strip("{} ")
    statement.pop()


def what_is_left(statement: Statement, names: re.Pattern[str]) -> list[Statement]:
    first = statement[0]
    others = [clause for clause in statement if "else" in clause.code.split()]
    if names.search(first.code):
        if not others and not first.code.startswith("return"):
            return []
        if others and others[0].code.strip("{} ") == "else":
            others[0].body = remove(others[0].body, names)
            return promote(others[0], first.lead) if others[0].body else []
        return [statement]

    if not names.search(code_of([statement])):
        return [statement]
    for clause in statement:
        clause.body = remove(clause.body, names)
    if first.code.startswith("switch"):
        return without_cases(statement, names)
    if not CONTROL.match(first.code):
        return [statement]
    if not first.body and not others:
        return []
    remove_needless_braces(statement)
    return [statement]


def checks_result_of(statement: Statement, call: Statement) -> bool:
    match = ERROR_CHECK.match(statement[0].code)
    return match is not None and call[0].code.startswith(f"{match[1]} = ")


def pass_lead_on(gone: Statement, following: Statement) -> None:
    """Keep the empty line above a group, and the heading of a group of declarations."""
    lead = gone[0].lead
    if following[0].lead[:1] == [""]:
        return
    if not following[0].lead and not gone[0].head[0].startswith("\t") and len(gone) == 1:
        following[0].lead = lead
    elif lead[:1] == [""]:
        following[0].lead.insert(0, "")


def remove(statements: list[Statement], names: re.Pattern[str]) -> list[Statement]:
    kept: list[Statement] = []
    gone: Statement = []
    for statement in statements:
        if gone:
            pass_lead_on(gone, statement)
        left = [] if gone and checks_result_of(statement, gone) else what_is_left(statement, names)
        kept += left
        gone = [] if left else statement
    if kept and kept[0] is not statements[0] and kept[0][0].head and kept[0][0].lead[:1] == [""]:
        del kept[0][0].lead[0]
    return kept


def variable_scope(statements: list[Statement]) -> Iterator[Clause]:
    """The clauses of a function, without the members of its local structs."""
    for statement in statements:
        for clause in statement:
            yield clause
            if not re.search(r"\b(struct|union)( \w+)? {$", clause.code):
                yield from variable_scope(clause.body)


def remove_unused_variables(function: Statement) -> None:
    while True:
        uses = Counter(re.findall(r"(?<![.>\w])\w+", code_of(function[1].body)))
        unused = []
        for clause in variable_scope(function[1].body):
            if not (match := DECLARATION.fullmatch(clause.code)):
                continue
            for name in re.findall(r", \**(\w+)(?=[,;])", re.sub(r"\(.*\)|{.*}", "", clause.code)):
                if uses[name] == 1:
                    clause.head = [re.sub(rf", \**{name}(?=[,;])", "", s) for s in clause.head]
                    clause.code = re.sub(rf", \**{name}(?=[,;])", "", clause.code)
            if uses[match[1]] == 1 and not re.search(r"[(,]", clause.code):
                unused.append(re.escape(clause.code))
        if not unused:
            return
        function[1].body = remove(function[1].body, any_of(unused))


def remove_member_docs(struct: Statement) -> None:
    members = set(re.findall(r"\w+", code_of([struct])))
    lead, keep = [], True
    for line in struct[0].lead:
        if not line.startswith(" *\t"):
            match = re.match(r" \* @(\w+):", line)
            keep = not match or match[1] in members
        if keep:
            lead.append(line)
    struct[0].lead = lead


def remove_from_file(statements: list[Statement], names: re.Pattern[str]) -> list[Statement]:
    affected = [statement for statement in statements if names.search(code_of([statement]))]
    kept = remove(statements, names)
    for statement in affected:
        if statement[1:] and statement[1].code == "{":
            remove_unused_variables(statement)
        elif statement[0].code.startswith("struct"):
            remove_member_docs(statement)
    return kept


def names_in_use(files: Files) -> set[str]:
    """The words that occur other than in their own declaration or export."""
    used: set[str] = set()
    for statements in files.values():
        for statement in statements:
            if not statement[0].code.startswith("EXPORT_SYMBOL"):
                used |= set(re.findall(r"\w+", code_of([statement]))) - {declared_name(statement)}
    return used


def definitions(files: Files) -> set[str]:
    """The names that can go when nothing uses them. A register map stays whole."""
    return {declared_name(statement) for statements in files.values() for statement in statements
            if not REGISTER.match(statement[0].code)} - {""}


def public_names(texts: dict[str, str]) -> set[str]:
    return {declared_name(statement)
            for path, text in texts.items() if path.endswith(".c") for statement in parse(text)
            if len(statement) > 1 and not re.match(r"static|struct \w+ {", statement[0].code)
            } - {""}


def prune_c(present: dict[str, str], absent: dict[str, str], names: list[str]) -> dict[str, str]:
    """Return the present files without the names, and without what the absent files define."""
    files = {path: parse(text) for path, text in present.items()}
    used_in_the_end = names_in_use(files | {path: parse(text) for path, text in absent.items()})
    names = names + sorted(public_names(absent) - public_names(present))
    pattern = any_of(names)

    while names:
        files = {path: remove_from_file(statements, any_of(names))
                 for path, statements in files.items()}
        unused = definitions(files) & used_in_the_end - names_in_use(files)
        if sorted(unused) == names:
            break
        names = sorted(unused)

    for path, statements in files.items():
        for clause in walk(statements):
            if match := pattern.search(clause.code):
                raise SeriesError(f'{path}: cannot take {match[0]} out of "{clause.code}"')
            if re.match(r"(} )?(if|else)\b", clause.code) and not clause.body:
                raise SeriesError(f'{path}: nothing would be left under "{clause.code}"')
    return {path: unparse(statements) for path, statements in files.items()}


def prune_yaml(text: str, names: list[str]) -> str:
    """Remove each key or list entry that has one of the names, with all that is below it."""
    for name in names:
        text = re.sub(rf"(?m)^( *)(?:- )?{name}(?![\w-]).*\n(?:\1 .*\n)*", "", text)
    text = re.sub(r"(?m)^dependencies:\n\n", "", text)
    return text.replace("\n\n\n", "\n\n")
