rotate_extrude(angle = -250, $fn = 17) polygon([[0, 0], [4, 1], [1, 5]]);
