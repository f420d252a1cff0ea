resize([10, 0, 4], auto = [false, true, false]) translate([1, 2, 3]) sphere(3);
