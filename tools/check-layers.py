#!/usr/bin/env python3
"""Checks the layers of docs/architecture.md, and that no cycle runs between any two folders.

usage: check-layers.py [--top PROJECT] [BUILD]

A folder uses another if it includes its header or names a struct that it defines. With a build
folder, so it does if its objects need a symbol from there.
"""

import argparse
import graphlib
import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

FULLEST_FOLDER = 48
PUBLIC_HEADER = Path("lib/marcwalk.h")
INCLUDE = re.compile(r'^# *include *["<]([^">]+)[">]', re.MULTILINE)
STRUCT = re.compile(r"\bstruct (mw_\w+) \{")
LAYER_ROW = re.compile(r"^\| `(lib/\w+|conv)/` \|.*\| *([a-z, ]*?) *\|$", re.MULTILINE)

# A file, the file that it uses, and what of it.
Use = tuple[Path, Path, str]


def layer_of(file: Path) -> str:
    return file.parts[1] if file.parts[0] == "lib" else file.parts[0]


def read_layers(top: Path) -> dict[str, set[str]]:
    """What each layer may use, from the last column of the architecture's table."""
    rows = LAYER_ROW.findall((top / "docs/architecture.md").read_text(encoding="utf-8"))
    return {Path(folder).name: set(re.findall(r"\w+", uses)) for folder, uses in rows}


def includes(texts: dict[Path, str]) -> Iterator[Use]:
    for file, text in texts.items():
        for name in INCLUDE.findall(text):
            for header in Path("lib") / name, file.parent / name:
                if header in texts:
                    yield file, header, f"includes {name}"


def named_structs(texts: dict[Path, str]) -> Iterator[Use]:
    """A forward declaration needs no header, and would hide a cycle."""
    homes = {name: file for file, text in texts.items() for name in STRUCT.findall(text)}
    for file, text in texts.items():
        for name in set(re.findall(r"\bstruct (mw_\w+)", text)) & homes.keys():
            yield file, homes[name], f"names struct {name}"


def symbols(texts: dict[Path, str], build: Path) -> Iterator[Use]:
    homes, needs = {}, []
    for file in texts:
        if file.suffix != ".c" or file.parts[0] != "lib":
            continue
        objects = [path for name in (f"{file.stem}.o", f"*-{file.stem}.o")
                   for folder in (".", ".libs")  # libtool keeps those for a shared library apart
                   for path in (build / file.parent / folder).glob(name)]
        if not objects:
            sys.exit(f"{build} has no object for {file}")
        listing = subprocess.run(["nm", "-gP", objects[0]], capture_output=True, text=True,
                                 check=True).stdout
        for name, kind, *_ in map(str.split, listing.splitlines()):
            if kind == "U":
                needs.append((file, name))
            else:
                homes[name] = file
    return ((file, homes[name], f"needs {name}") for file, name in needs if name in homes)


def layer_faults(uses: list[Use], layers: dict[str, set[str]]) -> Iterator[str]:
    for file, used, how in uses:
        own, other = layer_of(file), layer_of(used)
        if other != own and other not in layers.get(own, ()):
            yield f"{file} {how}, but {own} may not use {other}"


def cycles(uses: list[Use]) -> Iterator[str]:
    graph: dict[Path, dict[Path, str]] = defaultdict(dict)
    for file, used, how in uses:
        if file.parent != used.parent:
            graph[file.parent].setdefault(used.parent, f"{file} {how}")
    while True:
        try:
            graphlib.TopologicalSorter(graph).prepare()
            return
        except graphlib.CycleError as error:
            folders = error.args[1][::-1]
            steps = [graph[user][used] for user, used in zip(folders, folders[1:])]
            yield "a cycle between folders:\n    " + "\n    ".join(steps)
            del graph[folders[0]][folders[1]]


def layout_faults(texts: dict[Path, str]) -> Iterator[str]:
    by_name, by_folder = defaultdict(list), defaultdict(list)
    for file, text in texts.items():
        for name in file.name, *STRUCT.findall(text):
            by_name[name].append(str(file))
        by_folder[file.parent].append(file)
    yield from (f"{name} names two things: {' and '.join(homes)}"
                for name, homes in by_name.items() if len(homes) > 1)
    yield from (f"{folder} holds {len(held)} files; give its parts folders of their own"
                for folder, held in by_folder.items() if len(held) > FULLEST_FOLDER)


def main() -> None:
    parser = argparse.ArgumentParser(description="Checks the layers and the folders.")
    parser.add_argument("--top", type=Path, default=Path(__file__).resolve().parents[1])
    parser.add_argument("build", type=Path, nargs="?")
    arguments = parser.parse_args()
    top = arguments.top
    texts = {path.relative_to(top): path.read_text(encoding="utf-8")
             for folder in ("lib", "conv") for path in sorted((top / folder).rglob("*.[ch]"))}
    uses = [*includes(texts), *named_structs(texts),
            *(symbols(texts, arguments.build) if arguments.build else ())]
    uses = [use for use in uses if PUBLIC_HEADER not in use[:2]]
    faults = [*layer_faults(uses, read_layers(top)), *cycles(uses), *layout_faults(texts)]
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
