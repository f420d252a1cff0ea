import tempfile
import unittest
from pathlib import Path

from module_circles import report


def circles(**files):
    """The circles of a crate, whose files are named with `__` for a slash."""
    with tempfile.TemporaryDirectory() as crate:
        for name, text in files.items():
            path = Path(crate, "src", name.replace("__", "/") + ".rs")
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        return [line.split("a circle of ")[1] for line in report(Path(crate), 3) if not line.startswith(" ")]


class Circles(unittest.TestCase):
    def test_every_way_to_import_closes_a_circle(self):
        for b in [
            "use crate::a::A;",
            "use crate::{b::{self}, a::{A as Other,},};",
            "use super::Renamed;",
            "use crate::*; fn f(_: Renamed) {}",
            "fn f() { crate::a::A::new(); }",
            "fn f() { use super::a; }",
            "const Q: char = '\"'; fn f<'x>(_: &'x crate::Renamed) {}",
            "#[cfg(test)] fn t<A, B>() {} use crate::a::MadeByMacro;",
        ]:
            with self.subTest(b):
                lib = "mod a; mod b; pub use a::A as Renamed;"
                self.assertEqual(circles(lib=lib, a="use crate::b::B; pub struct A;", b=b + "struct B;"), ["a, b"])

    def test_comments_strings_tests_and_other_crates_are_no_imports(self):
        for b in [
            "/// [`crate::a::A`]\n",
            'const S: &str = r#"" crate::a::A"#;',
            "#[cfg(test)] mod tests { use crate::a::A; }",
            "use other::a::A;",
            "use crate::Foreign;",
        ]:
            with self.subTest(b):
                lib = "mod a; mod b; pub use other::Foreign;"
                self.assertEqual(circles(lib=lib, a="use crate::b::B; pub struct A;", b=b + "struct B;"), [])

    def test_a_parent_and_its_children_may_import_each_other(self):
        self.assertEqual(circles(lib="mod a;", a="mod x; use x::X; struct A;", a__x="use super::A; struct X;"), [])

    def test_a_circle_may_run_through_a_folder(self):
        found = circles(lib="mod a; mod b;", a__mod="mod x; struct A;", a__x="use crate::b::B;", b="use crate::a::A;")
        self.assertEqual(found, ["a, b"])
