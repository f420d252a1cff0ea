linear_extrude(1) minkowski() { polygon([[0, 0], [10, 0], [10, 4], [5, 3], [3, 9], [0, 10]]); translate([2, 0]) circle(1, $fn = 5); }
