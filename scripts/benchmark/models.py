"""Benchmark models, each as an OpenSCAD tree for Diedro and as operands for Manifold."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial

import manifold3d
import numpy as np

Vector = Sequence[float]


@dataclass(frozen=True)
class Shape:
    """One solid, as `.csg` text and as a way to make it in Manifold."""

    text: str
    make: Callable[[], manifold3d.Manifold]

    def placed(self, offset: Vector, tilt: float = 0.0) -> "Shape":
        """Turned by `tilt` radians about X and then about Y, and moved."""
        c, s = math.cos(tilt), math.sin(tilt)
        rows = [[c, s * s, s * c, offset[0]], [0, c, -s, offset[1]], [-s, c * s, c * c, offset[2]]]
        text = f"multmatrix({[*rows, [0, 0, 0, 1]]}) {{ {self.text} }}"
        return Shape(text, lambda: self.make().transform(np.array(rows, float)))


@dataclass(frozen=True)
class Model:
    """A union or a difference of shapes."""

    operation: str
    operands: list[Shape]

    def text(self) -> str:
        return f"{self.operation}() {{\n" + "\n".join(shape.text for shape in self.operands) + "\n}\n"


def box(size: Vector) -> Shape:
    return Shape(f"cube(size = {list(size)}, center = false);", partial(manifold3d.Manifold.cube, size))


def cylinder(radius: float, height: float, sides: int) -> Shape:
    text = f"cylinder($fn = {sides}, h = {height}, r1 = {radius}, r2 = {radius}, center = false);"
    return Shape(text, partial(manifold3d.Manifold.cylinder, height, radius, radius, sides))


@cache
def ring_sphere(radius: float, sides: int) -> manifold3d.Manifold:
    """OpenSCAD's sphere, which has a flat cap at each pole."""
    rings = (sides + 1) // 2
    tilt, turn = np.meshgrid((np.arange(rings) + 0.5) * math.pi / rings, np.arange(sides) * math.tau / sides)
    points = np.stack([np.sin(tilt) * np.cos(turn), np.sin(tilt) * np.sin(turn), np.cos(tilt)], -1)
    return manifold3d.Manifold.hull_points(radius * points.reshape(-1, 3))


def sphere(radius: float, sides: int) -> Shape:
    return Shape(f"sphere($fn = {sides}, r = {radius});", partial(ring_sphere, radius, sides))


def spiral(k: int, count: int, radius: float) -> list[float]:
    """The `k`th of `count` points spread evenly over a sphere."""
    z, angle = 1 - (2 * k + 1) / count, 2.399963229728653 * k
    across = math.sqrt(1 - z * z)
    return [radius * across * math.cos(angle), radius * across * math.sin(angle), radius * z]


def two_spheres(faces: int) -> Model:
    ball = sphere(10, 2 * round(math.sqrt(faces / 2)))
    return Model("difference", [ball, ball.placed([5, 4, 1], 0.7)])


def crossed_rods(sides: int) -> Model:
    """Long, slanted facets, whose axis-aligned boxes nearly all meet."""
    rods = [cylinder(radius, 40, sides).placed([0, 0, -20]) for radius in (10, 8)]
    return Model("difference", [rods[0].placed([0, 0, 0], 0.5), rods[1].placed([0.3, 0.2, 0.1], -0.6)])


def drilled_plate(holes: int) -> Model:
    side = math.ceil(math.sqrt(holes))
    drills = [cylinder(1, 4, 32).placed([3 * (k % side) + 2, 3 * (k // side) + 2, -1]) for k in range(holes)]
    return Model("difference", [box([3 * side + 1, 3 * side + 1, 2]), *drills])


def bead_shell(beads: int) -> Model:
    """Overlapping balls over a sphere that grows with their number, so each meets as many neighbours."""
    return Model("union", [sphere(1, 16).placed(spiral(k, beads, 0.4 * math.sqrt(beads))) for k in range(beads)])


def brick_wall(bricks: int) -> Model:
    """Staggered bricks, flush on every side."""
    side = math.ceil(math.sqrt(bricks))
    places = [[0.3 * (k % side) + 0.1 * (k // side % 3), 0.1 * (k % 2), 0.1 * (k // side)] for k in range(bricks)]
    return Model("union", [box([0.3, 0.2, 0.1]).placed(place) for place in places])
