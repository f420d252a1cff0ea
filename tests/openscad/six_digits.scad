// Exact in binary, so that OpenSCAD's own faces are flush, but too long for six digits.
w = 14 + 147 / 1024;
h = 31 + 427 / 1024;
difference() {
  for (k = [0 : 3]) translate([k * w, 0, 0]) cube([w, 20, h]);
  translate([w / 2, 5, h / 2]) cube([w, 10, h / 2]);
}
