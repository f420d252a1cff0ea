linear_extrude(height = 10, twist = 60, scale = [0.5, 2]) square([4, 2], true);
