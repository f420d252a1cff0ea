linear_extrude(height = 10, twist = -200, center = true, $fn = 24) translate([3, 0]) circle(1);
