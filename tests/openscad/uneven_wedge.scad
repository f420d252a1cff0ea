linear_extrude(height = 6, scale = [0, 1]) polygon([[0, 0], [5, 1], [2, 4]]);
