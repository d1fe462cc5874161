"""Builds the C with Autotools, in a copy of the source, and puts its installation in the wheel.

The environment's CC and CFLAGS count, and LARMOR_CONFIGURE has further options for configure.
"""

import os
import shlex
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

SOURCES = ("core", "docs", "examples", "fields", "plugins", "tests")
FILES = ("CITATION.cff", "Makefile.am", "README.md", "configure.ac")
BUILT = shutil.ignore_patterns(".deps", ".dirstamp", ".libs", "*.la", "*.lo", "*.o", "__pycache__")

# A system's config.site may replace the defaults, as SUSE's does with lib64.
FOLDERS = ("--prefix=/larmor", "--bindir=/larmor/bin", "--libdir=/larmor/lib")

# Each program, with its Debian package. configure names the libraries.
PROGRAMS = {
    "autoreconf": "autoconf",
    "automake": "automake",
    "libtoolize": "libtool",
    "make": "make",
    "pkg-config": "pkg-config",
}


def require_programs() -> None:
    compiler = shlex.split(os.environ.get("CC") or "gcc")[0]
    needed = {**PROGRAMS, compiler: "gcc libc6-dev"}
    missing = [package for program, package in needed.items() if not shutil.which(program)]
    if missing:
        raise SystemExit("Larmor cannot be built without some system packages. On Debian, run: "
                         f"sudo apt-get install {' '.join(missing)} libltdl-dev libyaml-dev "
                         "zlib1g-dev libexpat1-dev")


def count_processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def install(root: Path, work: Path) -> Path:
    """Returns the prefix."""
    source = work / "source"
    for name in SOURCES:
        shutil.copytree(root / name, source / name, ignore=BUILT)
    for name in FILES:
        shutil.copy(root / name, source)
    options = shlex.split(os.environ.get("LARMOR_CONFIGURE", ""))
    for command in (
        ["autoreconf", "-i"],
        ["./configure", "-q", *FOLDERS, "--enable-relocatable", "--disable-static",
         "--disable-dependency-tracking", *options],
        ["make", "-s", f"-j{count_processors()}"],
        ["make", "-s", "install-strip", f"DESTDIR={work}"],
    ):
        if subprocess.run(command, cwd=source, check=False).returncode:
            raise SystemExit(f"Larmor's build failed in `{shlex.join(command)}`; see above")
    return work / "larmor"


def remove_links(folder: Path) -> None:
    """A wheel cannot hold them. The library takes its soname, and a linker script its bare name."""
    (folder / "liblarmor.la").unlink()
    link = folder / "liblarmor.so"
    if not link.exists():  # on macOS, the file has its soname already
        (folder / "liblarmor.dylib").unlink()
        return
    library = link.resolve()
    soname = ".".join(library.name.split(".")[:3])
    library.replace(folder / soname)
    link.unlink()
    link.write_text(f"INPUT({soname})\n")


class AutotoolsHook(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        require_programs()
        self.work = tempfile.TemporaryDirectory()
        prefix = install(Path(self.root), Path(self.work.name))
        remove_links(prefix / "lib")
        if version == "editable":
            shutil.copytree(prefix, Path(self.root, "python/larmor/_prefix"), dirs_exist_ok=True)
        else:
            build_data["force_include"][str(prefix)] = "larmor/_prefix"
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.work.cleanup()
