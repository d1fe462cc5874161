"""Rewrites the manual's tables of parameters, quantities and warnings from the program.

Usage: python3 tests/manual/tables.py [--check] LARMOR

In each page, everything after the line MARK is generated. With --check nothing is written, and
the exit status is 1 if a page is stale.
"""

import argparse
import difflib
import itertools
import operator
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"
MARK = "<!-- tests/manual/tables.py writes the rest. -->\n"

# The page explains once that a bare unit stands for a number, and a row of words for a choice.
SHORTER = {
    r"^(whole number|text), one of ": "",
    r"^text, or list of texts, one of": "any of",
    r"^text, or list of texts": "text or list",
    r"^number in \(0, inf\)": "positive",
    r"^(number; )?SI unit ": "",
    r"; SI unit ": ", ",
    r"^list of three ": "three ",
    r"^list of numbers": "numbers",
    r"^map from names to": "named",
    r"^true or false; (default)": r"\1",
}


def ask(program: str, *arguments: str) -> str:
    own_plugins_only = {**os.environ, "LARMOR_PLUGIN_PATH": ""}
    return subprocess.check_output([program, *arguments], env=own_plugins_only, encoding="utf-8")


def escape(text: str) -> str:
    """Keeps Markdown from taking |H0| for a table's cells, or a * for emphasis."""
    return re.sub(r"[|*<]", r"\\\g<0>", text)


def sections(listing: str) -> list[tuple[str, str]]:
    """Each heading of a listing, with the indented lines below it."""
    return re.findall(r"^(\S.*):\n((?:  .*\n)+)", listing, re.M)


def parameters(program: str) -> Iterator[str]:
    for kind, lines in sections(ask(program, "list")):
        yield f"\n## {kind}"
        for name, description in re.findall(r"^  (\S+) +(.*)", lines, re.M):
            yield f"\n### `{name}`\n\n{escape(description)}."
            rows = dict(sections(ask(program, "describe", name))).get("Parameters", "")
            if rows:
                yield ""
            for key, value, meaning in re.findall(r"^  (\S+): (.*)(?:\n {6}(.*))?", rows, re.M):
                for long, short in SHORTER.items():
                    value = re.sub(long, short, value)
                yield f"- `{key}` ({value}): {escape(meaning)}"


def quantities(program: str) -> Iterator[str]:
    rows = re.findall(r"^  (\w+)(?: \[(.*?)\])?: (.*)", ask(program, "list", "quantities"), re.M)
    yield "\n| quantity | meaning |\n|---|---|"
    for (unit, meaning), alike in itertools.groupby(rows, operator.itemgetter(1, 2)):
        names = ", ".join(f"`{row[0]}`" for row in alike)
        yield f"| {names}{unit and f' [{unit}]'} | {escape(meaning)} |"


def warnings(program: str) -> Iterator[str]:
    sources: dict[str, list[str]] = {}
    meanings: dict[str, str] = {}
    for heading, lines in sections(ask(program, "list", "warnings")):
        for identifier, meaning in re.findall(r"^  (\S+): (.*)", lines, re.M):
            sources.setdefault(identifier, []).extend(re.findall(r" of (\S+)", heading))
            meanings.setdefault(identifier, meaning)
    plugins = {identifier: ", ".join(names) for identifier, names in sources.items()}
    for names, identifiers in itertools.groupby(sorted(plugins, key=plugins.__getitem__),
                                                plugins.__getitem__):
        yield f"\n## {names or 'Any run'}\n"
        for identifier in sorted(identifiers):
            yield f"- `{identifier}`: {escape(meanings[identifier])}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true")
    parser.add_argument("larmor")
    options = parser.parse_args()
    stale = False
    for table in (parameters, quantities, warnings):
        page = DOCS / f"{table.__name__}.md"
        old = page.read_text(encoding="utf-8")
        new = old[:old.index(MARK)] + MARK + "".join(f"{line}\n" for line in table(options.larmor))
        if new != old and options.check:
            stale = True
            sys.stderr.writelines(difflib.unified_diff(
                old.splitlines(True), new.splitlines(True), page.name, "the program", n=0))
        elif new != old:
            page.write_text(new, encoding="utf-8")
    if stale:
        print(f"The manual is stale. Run: python3 {__file__} {options.larmor}", file=sys.stderr)
    return stale


if __name__ == "__main__":
    sys.exit(main())
