rotate_extrude(angle = 100) translate([6, 0]) circle(2);
