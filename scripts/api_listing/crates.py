"""The documented crates of a release, and the paths by which a user reaches their items."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from syntax import Json, tagged

Names = tuple[str, ...]
STANDARD = ("std", "core", "alloc")
FACADES = {"wgpu_types": "wgpu"}


@dataclass(eq=False)
class Crate:
    """One file of rustdoc's JSON, which leaves out what is private or hidden."""

    data: Json

    def item(self, key: int) -> Json:
        found: Json = self.data["index"][str(key)]
        return found

    def origin(self, key: int) -> Names:
        """The path of an item's definition, which may be private."""
        return tuple(self.data["paths"][str(key)]["path"])

    @property
    def name(self) -> str:
        return self.origin(self.data["root"])[0]

    def exports(self, module: int | None = None, path: Names = ()) -> Iterator[tuple[Names, int]]:
        """Each public path, with the id of its item."""
        path = path or (self.name,)
        for key in self.item(self.data["root"] if module is None else module)["inner"]["module"]["items"]:
            kind, inner = tagged(self.item(key)["inner"])
            if kind == "use" and inner["is_glob"]:
                yield from self.exports(inner["id"], path)
                continue
            name, target = (inner["name"], inner["id"]) if kind == "use" else (self.item(key)["name"], key)
            yield (*path, name), target
            if "module" in self.data["index"].get(str(target), {}).get("inner", {}):
                yield from self.exports(target, (*path, name))


class Release:
    def __init__(self, folder: Path) -> None:
        self.crates = [Crate(json.loads(path.read_bytes())) for path in sorted(folder.glob("diedro_*.json"))]
        self.definitions: dict[Names, tuple[Crate, int]] = {}
        self.homes: dict[Names, Names] = {}
        for crate in self.crates:
            self.homes[(crate.name,)] = (crate.name,)
            self.definitions[(crate.name,)] = crate, crate.data["root"]
            for path, key in crate.exports():
                if crate.origin(key)[0] == crate.name:
                    self.homes.setdefault(crate.origin(key), path)
                    self.definitions[crate.origin(key)] = crate, key

    def home(self, origin: Names) -> Names:
        """The public path of an item in its own crate. For other people's crates it is a guess that rustc checks."""
        if origin[0].startswith("diedro_"):
            return self.homes[origin]
        if origin[0] in STANDARD:
            return "std", origin[1], origin[-1]
        return FACADES.get(origin[0], origin[0]), origin[-1]
