//! A folder to run the program in.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

/// The faces of a tetrahedron of volume 4 but its slanted one.
pub(crate) const OPEN_OBJ: &str = "v 0 0 0\nv 2 0 0\nv 0 3 0\nv 0 0 4\nf 1 3 2\nf 1 2 4\nf 1 4 3\n";

pub(crate) struct Folder(TempDir);

pub(crate) struct Run {
    pub(crate) status: i32,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Folder {
    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| fs::write(folder.path(name), text).unwrap());
        folder
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub(crate) fn file_count(&self) -> usize {
        fs::read_dir(self.0.path()).unwrap().count()
    }

    pub(crate) fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_diedro"));
        command.current_dir(self.0.path()).args(words.split_whitespace());
        command
    }

    pub(crate) fn run(&self, words: &str) -> Run {
        Run::of(&mut self.command(words))
    }

    /// The output of a run that must succeed.
    #[track_caller]
    pub(crate) fn out(&self, words: &str) -> String {
        let run = self.run(words);
        assert_eq!(run.status, 0, "{words}: {}", run.err);
        run.out
    }

    #[track_caller]
    pub(crate) fn json(&self, words: &str) -> Value {
        serde_json::from_str(&self.out(&format!("{words} --json"))).unwrap()
    }

    #[track_caller]
    pub(crate) fn total(&self, file: &str) -> Value {
        self.json(&format!("props {file}"))["total"].take()
    }
}

impl Run {
    pub(crate) fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code().unwrap(), out, err }
    }

    #[track_caller]
    pub(crate) fn assert_fails(&self, status: i32, said: &str) {
        assert!(
            self.status == status && self.err.contains(said) && !self.err.contains("panicked"),
            "{}: {}",
            self.status,
            self.err
        );
    }
}

/// Compares numbers, or lists of them, to nine digits.
#[track_caller]
pub(crate) fn assert_close(got: &Value, wanted: impl Into<Value>) {
    fn close(got: &Value, wanted: &Value) -> bool {
        match (got, wanted) {
            (Value::Array(got), Value::Array(wanted)) => {
                got.len() == wanted.len() && got.iter().zip(wanted).all(|(a, b)| close(a, b))
            }
            _ => got.as_f64().zip(wanted.as_f64()).is_some_and(|(a, b)| (a - b).abs() <= 1e-9 * b.abs().max(1.0)),
        }
    }
    let wanted = wanted.into();
    assert!(close(got, &wanted), "{got}, expected {wanted}");
}
