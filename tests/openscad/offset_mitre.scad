linear_extrude(2) offset(delta = 1) polygon([[0, 0], [10, 0], [10, 4], [5, 3], [3, 9], [0, 10]]);
