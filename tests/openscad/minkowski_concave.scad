minkowski() { linear_extrude(2) polygon([[0, 0], [10, 0], [10, 4], [5, 3], [3, 9], [0, 10]]); cylinder(1, 1, 0.5, $fn = 6); }
