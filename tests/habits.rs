//! What every command-line program should do.

use crate::support::*;

#[test]
fn help_has_examples_and_version_has_the_number() {
    let folder = Folder::with(&[]);
    for command in ["", "props", "check", "convert", "boolean", "render", "section", "euler", "completions"] {
        assert!(folder.out(&format!("{command} --help")).contains("Example"), "{command}");
    }
    assert_eq!(folder.out("--version"), format!("diedro {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn wrong_usage_exits_with_2() {
    let folder = Folder::with(&[]);
    for words in ["props", "props a --json --csv", "props a --density -1", "props a --units ell", "props a --threads 0"]
    {
        folder.run(words).assert_fails(2, "error:");
    }
    folder.run("boolean union a.stl -o b.stl").assert_fails(2, "2 values required");
    folder.run("render a.stl -o b.png --size 640").assert_fails(2, "such as 640x480");
    folder.run("prop a.stl").assert_fails(2, "props");
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(Folder::with(&[]).out(&format!("completions {shell}")).contains("fill-holes"));
    }
}

#[test]
fn quiet_hides_warnings_but_not_errors() {
    let folder = Folder::with(&[("a.obj", OPEN_OBJ)]);
    assert_eq!(folder.run("--quiet check a.obj --fill-holes").err, "");
    folder.run("check a.obj -q").assert_fails(1, "open");
}

#[test]
fn no_escape_codes_reach_a_pipe() {
    let folder = Folder::with(&[("a.obj", &format!("o \x1b[31mred\n{OPEN_OBJ}"))]);
    for words in ["props a.obj --fill-holes", "check a.obj gone.stl --fill-holes", "props"] {
        let run = folder.run(words);
        assert!(!run.err.is_empty() && !(run.out + &run.err).contains('\x1b'), "{words}");
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::with(&[("a.csg", "cube(1);")]);
    for words in ["props a.csg", "props a.csg --csv", "check a.csg", "euler a.csg", "completions bash", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::of(folder.command(words).stdout(writer));
        assert_eq!((run.status, &run.err[..]), (0, ""), "{words}");
    }
}
