"""Writes a C program that prints the layout of a release's headers: the place and size of every
member, the value of every constant, and the size of each structure that PATTERN matches.

Usage: layout.py COMPILER INCLUDE-FOLDER PATTERN
"""

import re
import subprocess
import sys
from pathlib import Path

compiler, folder, fixed = sys.argv[1:]
includes = "".join(f"#include <larmor/{path.name}>\n"
                   for path in sorted(Path(folder, "larmor").glob("*.h")))


def preprocess(flag):
    return subprocess.run([*compiler.split(), "-E", flag, "-I", folder, "-x", "c", "-"],
                          input=includes, stdout=subprocess.PIPE, text=True, check=True).stdout


def members(body):
    for declaration in body.split(";")[:-1]:
        function = re.search(r"\(\*(\w+)\)", declaration)
        yield from [function[1]] if function else re.findall(r"(\w+)(?:\[.*?\])*\s*(?:,|$)",
                                                             declaration)


def show(number):
    print(f'printf("%s %g\\n", "{number}", (double)({number}));')


print(f"{includes}#include <stdio.h>\nint main(void) {{")
text = preprocess("-P")
for name, body in re.findall(r"struct (larmor_\w+) \{(.*?)\}", text, re.S):
    if re.fullmatch(fixed, name):
        show(f"sizeof({name})")
    for member in members(body):
        show(f"offsetof({name}, {member})")
        show(f"sizeof((({name} *)0)->{member})")
for body in re.findall(r"enum (?:\w+ )?\{(.*?)\}", text, re.S):
    for name in re.findall(r"LARMOR_\w+", body):
        show(name)
for name, first in re.findall(r'#define (LARMOR_\w+) ([0-9"])', preprocess("-dM")):
    if first == '"':
        print(f'printf("{name} %s\\n", {name});')
    elif not name.endswith("_VERSION"):
        show(name)
print("}")
