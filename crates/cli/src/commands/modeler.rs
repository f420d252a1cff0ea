//! `diedro` with no command: the window.

use std::path::{Path, PathBuf};

use clap::CommandFactory;
use clap::error::ErrorKind;
use diedro_formats::ReadOptions;

use crate::arguments::Arguments;
use crate::terminal::Failure;

pub(super) fn run(files: &[PathBuf], options: &ReadOptions) -> Result<(), Failure> {
    if let Some(word) = files.first().filter(|first| first.extension().is_none() && !first.exists()) {
        refuse_as_command(word);
    }
    open(files, options)
}

/// A bare word that is no file was meant as a command. A parser that takes no files says which one.
fn refuse_as_command(word: &Path) -> ! {
    let commands = Arguments::command().get_subcommands().cloned().collect::<Vec<_>>();
    clap::Command::new("diedro").subcommands(commands).get_matches_from([Path::new("diedro"), word]);
    Arguments::command().error(ErrorKind::InvalidSubcommand, "a command must come before its files").exit()
}

#[cfg(feature = "gui")]
fn open(files: &[PathBuf], options: &ReadOptions) -> Result<(), Failure> {
    diedro_viewer::run(files, options).map_err(|error| error.to_string().into())
}

#[cfg(not(feature = "gui"))]
fn open(_: &[PathBuf], _: &ReadOptions) -> Result<(), Failure> {
    Err(super::NO_GUI.into())
}
