rotate_extrude(angle = 70, $fn = 30) translate([-5, 0]) square([2, 3]);
