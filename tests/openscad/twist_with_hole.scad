linear_extrude(height = 8, twist = 45, slices = 5) difference() { square(6, true); square(2, true); }
