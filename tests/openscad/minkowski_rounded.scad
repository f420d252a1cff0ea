minkowski() { cube([10, 6, 2]); sphere(1, $fn = 8); }
