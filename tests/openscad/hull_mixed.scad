hull() { sphere(2); translate([8, 0, 0]) difference() { cube(4); cube(3); } translate([0, 6, 0]) cylinder(3, 0, 2); }
