module block(base, heights) {
  n = len(base);
  polyhedron(
    concat([for (p = base) [p.x, p.y, 0]], [for (k = [0 : n - 1]) [base[k].x, base[k].y, heights[k]]]),
    concat([[for (k = [0 : n - 1]) k], [for (k = [2 * n - 1 : -1 : n]) k]],
           [for (k = [0 : n - 1]) [k, k + n, (k + 1) % n + n, (k + 1) % n]]));
}
block([[0, 0], [6, 0], [6, 6], [0, 6]], [4, 1, 1, 1]);
translate([10, 0, 0]) block([[0, 0], [6, 0], [5, 5], [0, 6]], [4, 1, 1, 1]);
translate([30, 0, 0]) block([for (a = [10 : 60 : 359]) 8 * [cos(a), sin(a)]], [3, 5, 3, 6, 2, 4]);
