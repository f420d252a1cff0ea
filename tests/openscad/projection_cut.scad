linear_extrude(1) projection(cut = true) rotate([20, 10, 0]) difference() { sphere(6); cube(4, true); }
