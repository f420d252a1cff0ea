linear_extrude(height = 10, twist = 90) square([4, 2]);
