"""Rust syntax for the types, bounds and generics of rustdoc's JSON."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

Json = dict[str, Any]


def tagged(value: Json | str) -> tuple[str, Any]:
    """The name and the content of an enum's variant."""
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


def angled(parts: Iterable[str]) -> str:
    text = ", ".join(parts)
    return f"<{text}>" if text else ""


def tuple_of(parts: list[str]) -> str:
    return f"({', '.join(parts)}{',' if len(parts) == 1 else ''})"


@dataclass(frozen=True)
class Syntax:
    name_of: Callable[[int], str]
    """What the listing calls the item with an id."""
    self_type: str = "Self"
    elided: str = "'_"
    """What is written for a lifetime that was left out."""

    def lifetime(self, name: str | None) -> str:
        return self.elided if name in (None, "'_") else name

    def type(self, node: Json | str) -> str:
        kind, inner = tagged(node)
        match kind:
            case "primitive" | "generic":
                return {"Self": self.self_type, "never": "!"}.get(inner, str(inner))
            case "resolved_path":
                return self.path(inner)
            case "tuple":
                return tuple_of([self.type(part) for part in inner])
            case "slice":
                return f"[{self.type(inner)}]"
            case "array":
                return f"[{self.type(inner['type'])}; {inner['len']}]"
            case "borrowed_ref":
                lifetime, target = self.lifetime(inner["lifetime"]), self.type(inner["type"])
                target = f"({target})" if target.startswith(("dyn ", "impl ")) and " + " in target else target
                return "&" + f"{lifetime} " * (lifetime != "'_") + "mut " * bool(inner["is_mutable"]) + target
            case "impl_trait":
                return f"impl {self.bounds(inner)}"
            case "dyn_trait":
                traits = [self.trait(each) for each in inner["traits"]]
                return "dyn " + " + ".join(filter(None, [*traits, inner["lifetime"]]))
            case "qualified_path":
                return f"<{self.type(inner['self_type'])} as {self.path(inner['trait'])}>::{inner['name']}"
        raise NotImplementedError(f"a type of the kind `{kind}`")

    def path(self, path: Json, constraints: Iterable[str] = ()) -> str:
        name = self.name_of(path["id"])
        kind, inner = tagged(path["args"] or {"angle_bracketed": {"args": [], "constraints": []}})
        if kind == "parenthesized":
            own = replace(self, elided="'_")
            output = f" -> {own.type(inner['output'])}" if inner["output"] else ""
            return f"{name}({', '.join(map(own.type, inner['inputs']))}){output}"
        arguments = [*map(self.argument, inner["args"]), *map(self.constraint, inner["constraints"]), *constraints]
        return name + angled(arguments)

    def argument(self, node: Json) -> str:
        kind, inner = tagged(node)
        if kind == "const":
            return str(inner["expr"])
        return self.lifetime(inner) if kind == "lifetime" else self.type(inner)

    def constraint(self, node: Json) -> str:
        kind, inner = tagged(node["binding"])
        return f"{node['name']}" + (f" = {self.argument(inner)}" if kind == "equality" else f": {self.bounds(inner)}")

    def trait(self, node: Json) -> str:
        lifetimes = angled(each["name"] for each in node["generic_params"])
        return f"for{lifetimes} " * bool(lifetimes) + "?" * (node.get("modifier") == "maybe") + self.path(node["trait"])

    def bound(self, node: Json) -> str:
        kind, inner = tagged(node)
        if kind == "use":
            return f"use<{', '.join(self.lifetime(tagged(each)[1]) for each in inner)}>"
        return self.lifetime(inner) if kind == "outlives" else self.trait(inner)

    def bounds(self, nodes: list[Json]) -> str:
        return " + ".join(map(self.bound, nodes))

    def parameter(self, node: Json) -> str:
        kind, inner = tagged(node["kind"])
        if kind == "const":
            return f"const {node['name']}: {self.type(inner['type'])}"
        bounds = " + ".join(inner["outlives"]) if kind == "lifetime" else self.bounds(inner["bounds"])
        return f"{node['name']}" + f": {bounds}" * bool(bounds)

    def predicate(self, node: Json) -> str:
        kind, inner = tagged(node)
        if kind == "lifetime_predicate":
            return f"{inner['lifetime']}: {' + '.join(inner['outlives'])}"
        return f"{self.type(inner['type'])}: {self.bounds(inner['bounds'])}"

    def generics(self, nodes: list[Json], lifetimes: Iterable[str] = ()) -> tuple[str, str]:
        """The parameter list and the `where` clause that join those of several items and add some lifetimes."""
        parameters = [*lifetimes, *(self.parameter(each) for node in nodes for each in named_parameters(node))]
        predicates = ", ".join(self.predicate(each) for node in nodes for each in node["where_predicates"])
        return angled(sorted(parameters, key=lambda text: text[0] != "'")), f" where {predicates}" * bool(predicates)


def named_parameters(generics: Json) -> list[Json]:
    """Without those that stand for `impl Trait`."""
    return [each for each in generics["params"] if not tagged(each["kind"])[1].get("is_synthetic")]
