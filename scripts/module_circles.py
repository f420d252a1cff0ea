#!/usr/bin/env python3
"""Fails when modules of a crate import each other in a circle, other than a parent and its own children.

A module stands for itself and all that is inside it, so two folders may not import each other either. An import is a
`use` or a path in the code, and leads through re-exports to the module that defines the item. Test code is left out.
"""

import argparse
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TOKEN = re.compile(
    r"""//[^\n]* | /\*.*?\*/
      | [bc]?r(?P<hashes>\#*)".*?"(?P=hashes) | [bc]?"(?:\\.|[^"\\])*" | b?'(?:\\.[^']*|[^'\\])'
      | (?P<code>\w+ | :: | \S)""",
    re.VERBOSE | re.DOTALL,
)
DEFINERS = {"struct", "enum", "union", "trait", "type", "fn", "const", "static"}
OPENING, CLOSING = set("([{"), set(")]}")
TEST_ONLY = ["#", "[", "cfg", "(", "test", ")", "]"]

Names = tuple[str, ...]


@dataclass(eq=False)
class Module:
    name: str
    file: Path
    parent: "Module | None" = None
    children: dict[str, "Module"] = field(default_factory=dict)
    items: set[str] = field(default_factory=set)
    aliases: dict[str, Names] = field(default_factory=dict)
    globs: list[Names] = field(default_factory=list)
    mentions: list[tuple[Names, int]] = field(default_factory=list)

    def lineage(self) -> list["Module"]:
        """From the crate's root down to this module."""
        return [*self.parent.lineage(), self] if self.parent else [self]

    def family(self) -> Iterator["Module"]:
        yield self
        for child in self.children.values():
            yield from child.family()

    def __str__(self) -> str:
        return "::".join(module.name for module in self.lineage()[1:])


@dataclass(frozen=True)
class Import:
    source: Module
    target: Module
    path: Names
    line: int


class Reader:
    """Collects from one file what its modules define and which paths they mention."""

    def __init__(self, file: Path) -> None:
        self.tokens: list[str] = []
        self.lines: list[int] = []
        self.at = 0
        text, line, counted = file.read_text(encoding="utf-8"), 1, 0
        for match in TOKEN.finditer(text):
            if match["code"]:
                line, counted = line + text.count("\n", counted, match.start()), match.start()
                self.tokens.append(match["code"])
                self.lines.append(line)

    def peek(self, ahead: int = 0) -> str:
        return self.tokens[self.at + ahead] if self.at + ahead < len(self.tokens) else ""

    def take(self) -> str:
        self.at += 1
        return self.peek(-1)

    def read_module(self, module: Module, folder: Path) -> None:
        depth = 0
        while self.peek() and depth >= 0:
            if self.tokens[self.at : self.at + len(TEST_ONLY)] == TEST_ONLY:
                self.skip_item()
                continue
            line, token = self.lines[self.at], self.take()
            depth += (token in OPENING) - (token in CLOSING)
            if token == "mod":
                self.read_child(module, folder)
            elif token == "use" and self.peek() != "<":
                self.read_use(module, ())
            elif token in DEFINERS and depth == 0:
                module.items.add(self.peek())
            elif token.isidentifier():
                path = [token]
                while self.peek() == "::" and self.peek(1).isidentifier():
                    self.take()
                    path.append(self.take())
                # A lone name can only come from elsewhere through a glob, and then a capital tells it from a variable.
                if len(path) > 1 or (token[0].isupper() and module.globs):
                    module.mentions.append((tuple(path), line))

    def read_child(self, module: Module, folder: Path) -> None:
        name = self.take()
        if self.take() == "{":
            reader, file = self, module.file
        else:
            file = folder / f"{name}.rs" if (folder / f"{name}.rs").exists() else folder / name / "mod.rs"
            reader = Reader(file)
        module.children[name] = Module(name, file, module)
        reader.read_module(module.children[name], folder / name)

    def read_use(self, module: Module, path: Names) -> None:
        line = self.lines[self.at]
        while self.peek() == "::" or (self.peek().isidentifier() and self.peek() != "as"):
            if (token := self.take()) != "::" and not (token == "self" and path):
                path += (token,)
        if self.peek() == "{":
            while self.take() != "}":
                if self.peek() != "}":
                    self.read_use(module, path)
            return
        module.mentions.append((path, line))
        if self.peek() == "*":
            self.take()
            module.globs.append(path)
        elif self.peek() == "as":
            self.take()
            module.aliases[self.take()] = path
        else:
            module.aliases[path[-1]] = path

    def skip_item(self) -> None:
        """Skips an item, field or statement with its attributes."""
        depth, is_item = 0, False
        while self.peek() and not (depth == 0 and self.peek() in CLOSING):
            token = self.take()
            depth += (token in OPENING) - (token in CLOSING)
            is_item |= depth == 0 and (token in DEFINERS or token == "impl")
            if depth == 0 and (token in ";}" or (token == "," and not is_item)):
                return


Trail = frozenset[tuple[Module, str]]


def look_up(module: Module, name: str, trail: Trail) -> tuple[Module, bool] | None:
    """Where `name` leads from `module`, and whether it names that module itself or an item in it."""
    if name in module.children:
        return module.children[name], True
    if (module, name) in trail:
        return None
    trail |= {(module, name)}
    if name in module.items:
        return module, False
    if name in module.aliases:
        return resolve(module, module.aliases[name], trail)
    return next(filter(None, (resolve(module, (*glob, name), trail, guess=True) for glob in module.globs)), None)


def resolve(
    module: Module, path: Names, trail: Trail = frozenset(), *, guess: bool = False
) -> tuple[Module, bool] | None:
    """Follows a path as `look_up` does a name. Nothing is found for what another crate defines."""
    for index, name in enumerate(path):
        if name in ("crate", "super", "self"):
            module = {"crate": module.lineage()[0], "super": module.parent or module, "self": module}[name]
        elif found := look_up(module, name, trail):
            module, is_module = found
            if not is_module:
                return None if guess and index < len(path) - 1 else found
        else:
            made_by_macro = index > 0 and not guess and name not in module.aliases
            return (module, False) if made_by_macro else None
    return module, True


Links = dict[tuple[Module, Module], list[Import]]


def sibling_links(root: Module) -> Links:
    """The imports between each pair of modules with one parent, those of their descendants included."""
    links: Links = defaultdict(list)
    for source in root.family():
        for path, line in source.mentions:
            if found := resolve(source, path):
                pairs = zip(source.lineage(), found[0].lineage(), strict=False)
                if siblings := next(((a, b) for a, b in pairs if a is not b), None):
                    links[siblings].append(Import(source, found[0], path, line))
    return links


def circles(links: Links) -> list[set[Module]]:
    """The strongly connected sets of more than one module."""
    reach: dict[Module, set[Module]] = defaultdict(set)
    for a, b in links:
        reach[a].add(b)
    for via in list(reach):
        for reached in reach.values():
            if via in reached:
                reached |= reach[via]
    found: list[set[Module]] = []
    for module, reached in reach.items():
        circle = {other for other in reached if module in reach.get(other, ())}
        if circle and circle not in found:
            found.append(circle)
    return found


def describe(circle: set[Module], links: Links, crate: Path, most: int) -> Iterator[str]:
    inside = {(str(a), str(b)): imports for (a, b), imports in links.items() if {a, b} <= circle}
    yield f"{crate.name}: a circle of {', '.join(sorted(map(str, circle)))}"
    for (a, b), imports in sorted(inside.items()):
        yield f"  {a} -> {b}"
        places = list({(each.source, each.target): each for each in reversed(imports)}.values())[::-1]
        for each in places[:most]:
            yield f"    {each.source.file.relative_to(crate)}:{each.line}: {'::'.join(each.path)}, in {each.target}"
        if len(places) > most:
            yield f"    and {len(places) - most} more"


def report(crate: Path, most: int) -> Iterator[str]:
    for file in (crate / "src/lib.rs", crate / "src/main.rs"):
        if file.exists():
            root = Module("crate", file)
            Reader(file).read_module(root, file.parent)
            links = sibling_links(root)
            for circle in circles(links):
                yield from describe(circle, links, crate, most)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("crates", nargs="*", type=Path, metavar="CRATE", help="a crate's folder; all by default")
    parser.add_argument("--imports", type=int, default=3, metavar="N", help="how many to show for each pair of modules")
    arguments = parser.parse_args()
    crates: list[Path] = arguments.crates or sorted(path.parent for path in ROOT.glob("crates/*/Cargo.toml"))
    for crate in crates:
        if not (crate / "src").is_dir():
            parser.error(f"{crate} is not the folder of a crate")
    lines = [line for crate in crates for line in report(crate.resolve(), arguments.imports)]
    print("\n".join(lines) or "No modules import each other in a circle.")
    return int(bool(lines))


if __name__ == "__main__":
    sys.exit(main())
