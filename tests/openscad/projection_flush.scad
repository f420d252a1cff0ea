linear_extrude(1) projection(cut = true) { cube(3); translate([5, 0, -2]) cube(2); }
