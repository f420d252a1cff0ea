linear_extrude(1) resize([0, 9], auto = true) translate([1, 1]) circle(2);
