difference() { cube(4); union() { square(1); cube(2); } }
translate([5, 0, 0]) intersection() { cube(2); square(1); }
translate([10, 0, 0]) linear_extrude(1) minkowski() { square(2); circle(0); }
translate([15, 0, 0]) linear_extrude(1) minkowski() { square(2); circle(0); square(1); }
translate([20, 0, 0]) linear_extrude(1) polygon([[0, 0], [2, 0], [2, 2]], [[0, 1, 7, 2]]);
translate([30, 0, 0]) rotate_extrude() square(2, center = true);
