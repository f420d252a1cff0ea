"""Rust code that uses each public item of one crate in every way that its release allows."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from crates import Crate, Names, Release
from syntax import Json, Syntax, angled, named_parameters, tagged, tuple_of

# The compiler's own traits, which stable Rust cannot name.
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}


def is_open(item: Json) -> bool:
    return "non_exhaustive" in item["attrs"]


class Listing:
    def __init__(self, release: Release, crate: Crate) -> None:
        self.release, self.crate = release, crate
        self.imports: dict[str, Names] = {}

    def lines(self) -> list[str]:
        exports = sorted(self.crate.exports())
        uses = [line for path, key in exports for line in self.export(path, self.crate.origin(key))]
        modules: dict[Names, list[str]] = defaultdict(list)
        for name, path in sorted(self.imports.items()):
            modules[path[:-1]].append(name)
        imports = [f"use {'::'.join(module)}::{{{', '.join(names)}}};" for module, names in sorted(modules.items())]
        return [*imports, *uses]

    def short(self, path: Names) -> str:
        """Imports the item, unless another has its name."""
        return path[-1] if self.imports.setdefault(path[-1], path) == path else "::".join(path)

    def syntax(self, crate: Crate) -> Syntax:
        return Syntax(lambda key: self.short(self.release.home(crate.origin(key))))

    def export(self, path: Names, origin: Names) -> Iterator[str]:
        label, full = "_".join(("the", *path[1:])), "::".join(path)
        if origin not in self.release.definitions:
            yield f"fn {label}(it: {full}) -> {'::'.join(self.release.home(origin))} {{ it }}"
            return
        crate, key = self.release.definitions[origin]
        item, syntax = crate.item(key), self.syntax(crate)
        kind, inner = tagged(item["inner"])
        if kind == "function":
            yield call(syntax, label, full, inner)
        elif kind == "constant":
            yield f"const _: {syntax.type(inner['type'])} = {full};"
        elif kind == "module":
            names = sorted(each[-1] for each, _ in crate.exports(key, path) if each[:-1] == path)
            yield f"mod {label} {{ use {full}::{{{', '.join(names)}}}; }}"
        elif kind in ("struct", "enum", "type_alias"):
            parameters, clause = syntax.generics([inner["generics"]])
            arguments = angled(each["name"] for each in inner["generics"]["params"])
            home = self.release.home(origin)
            if kind == "type_alias" or path != home:
                same = syntax.type(inner["type"]) if kind == "type_alias" else self.short(home) + arguments
                yield f"fn {label}{parameters}(it: {full}{arguments}) -> {same}{clause} {{ it }}"
            else:
                name = self.short(home)
                head = f"fn {label}{parameters}(it: {name}{arguments}){clause}"
                yield ""
                yield from (self.fields if kind == "struct" else self.variants)(head, name, item)
                yield from self.implementations(label, [crate.item(each)["inner"]["impl"] for each in inner["impls"]])
        else:
            raise NotImplementedError(f"{full} is an item of the kind `{kind}`")

    def pattern(self, name: str, shape: Json | str, *, closed: bool) -> tuple[str, str]:
        """A pattern that binds the public fields, and a statement that checks their types."""
        kind, inner = tagged(shape)
        if inner is None:
            return name if closed else f"{name} {{ .. }}", ""
        keys = inner if kind == "tuple" else inner["fields"]
        closed &= None not in keys and (kind == "tuple" or not inner["has_stripped_fields"])
        fields = [self.crate.item(key) for key in keys if key is not None]
        names = [f"_{field['name']}" if kind == "tuple" else field["name"] for field in fields]
        types = [self.syntax(self.crate).type(field["inner"]["struct_field"]) for field in fields]
        check = f"let _: {tuple_of(types)} = {tuple_of(names)};" if fields else ""
        if kind == "tuple" and closed:
            return f"{name}({', '.join(names)})", check
        bindings = [f"{each[1:]}: {each}" for each in names] if kind == "tuple" else names
        return f"{name} {{ {', '.join(bindings + ['..'] * (not closed))} }}", check

    def fields(self, head: str, name: str, item: Json) -> Iterator[str]:
        """A pattern with no `..` compiles exactly when a literal does."""
        pattern, check = self.pattern(name, item["inner"]["struct"]["kind"], closed=not is_open(item))
        yield f"{head} {{ let {pattern} = it; {check}".rstrip() + " }"

    def variants(self, head: str, name: str, item: Json) -> Iterator[str]:
        inner = item["inner"]["enum"]
        variants = [self.crate.item(key) for key in inner["variants"]]
        shapes = [variant["inner"]["variant"] for variant in variants]
        paths = [f"{name}::{variant['name']}" for variant in variants]
        yield f"{head} {{ match it {{"
        for variant, shape, path in zip(variants, shapes, paths, strict=True):
            pattern, check = self.pattern(path, shape["kind"], closed=not is_open(variant))
            yield f"    {pattern} => " + (f"{{ {check} }}" if check else "{}")
        yield ("    _ => {} " if is_open(item) or inner["has_stripped_variants"] else "") + "} }"
        if all(shape["kind"] == "plain" for shape in shapes) and not any(map(is_open, variants)):
            casts, value = [], -1
            for shape, path in zip(shapes, paths, strict=True):
                value = int(shape["discriminant"]["value"]) if shape["discriminant"] else value + 1
                casts.append(f"{path} as isize == {value}")
            yield f"const _: () = assert!({' && '.join(casts)});"

    def implementations(self, label: str, blocks: list[Json]) -> Iterator[str]:
        traits: dict[tuple[str, str, str], list[str]] = defaultdict(list)
        for block in blocks:
            if block["blanket_impl"] or block["is_negative"]:
                continue
            syntax = self.syntax(self.crate)
            syntax = replace(syntax, self_type=replace(syntax, elided="'it").type(block["for"]))
            members = [self.crate.item(key) for key in block["items"]]
            if not block["trait"]:
                yield from (member(syntax, f"{label}_{each['name']}", each, block["generics"]) for each in members)
            elif self.crate.origin(block["trait"]["id"])[-1] not in UNSTABLE_TRAITS:
                types = [(each["name"], each["inner"].get("assoc_type")) for each in members]
                constraints = [f"{name} = {syntax.type(inner['type'])}" for name, inner in types if inner]
                bound = replace(syntax, elided="'it").path(block["trait"], constraints)
                generics = syntax.generics([block["generics"]], ["'it"] * ("'it" in syntax.self_type + bound))
                traits[syntax.self_type, *generics].append(bound)
        for index, ((owner, parameters, clause), bounds) in enumerate(sorted(traits.items())):
            promise = " + ".join(sorted(bounds))
            yield f"fn {label}_traits{index or ''}{parameters}(it: {owner}) -> impl {promise}{clause} {{ it }}"


def member(syntax: Syntax, label: str, item: Json, generics: Json) -> str:
    kind, inner = tagged(item["inner"])
    owner = f"<{syntax.self_type}>" if "<" in syntax.self_type else syntax.self_type
    if kind == "function":
        return call(syntax, label, f"{owner}::{item['name']}", inner, generics)
    return f"const _: {syntax.type(inner['type'])} = {owner}::{item['name']};"


def call(syntax: Syntax, label: str, path: str, function: Json, outer: Json | None = None) -> str:
    """A function with the released signature that passes its arguments on.

    It has no `self` from which its result could borrow, so the lifetime of that borrow gets a name.
    """
    inputs, output = function["sig"]["inputs"], function["sig"]["output"]
    named = replace(syntax, elided="'result")
    result = f" -> {named.type(output)}" if output else ""
    borrows = "'result" in result
    from_self = bool(inputs) and inputs[0][0] == "self" and "borrowed_ref" in inputs[0][1]
    names = [
        name if name.isidentifier() and name not in ("self", "_") else f"_{k}" for k, (name, _) in enumerate(inputs)
    ]
    types = [(named if borrows and not (from_self and k) else syntax).type(node) for k, (_, node) in enumerate(inputs)]
    lifetimes = ["'it"] * ("'it" in syntax.self_type) + ["'result"] * borrows
    parameters, clause = syntax.generics([*filter(None, [outer]), function["generics"]], lifetimes)
    explicit = angled(each["name"] for each in named_parameters(function["generics"]) if each["name"][0] != "'")
    arguments = ", ".join(f"{name}: {text}" for name, text in zip(names, types, strict=True))
    body = f"{path}{'::' * bool(explicit)}{explicit}({', '.join(names)})"
    const = "const " if function["header"]["is_const"] else ""
    return f"{const}fn {label}{parameters}({arguments}){result}{clause} {{ {body} }}"
