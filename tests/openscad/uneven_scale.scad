linear_extrude(height = 10, scale = [0.5, 2]) circle(4, $fn = 7);
