linear_extrude(1) projection() rotate([30, 20, 0]) difference() { cube(8, true); cylinder(20, r = 3, center = true); }
