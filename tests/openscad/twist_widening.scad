linear_extrude(height = 10, twist = -300, scale = 3) polygon([[0, 0], [5, 1], [2, 4]]);
