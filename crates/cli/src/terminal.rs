//! What the user sees besides results: errors, warnings and progress, all on standard error.

use std::cell::Cell;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use diedro_kernel::Progress;
use indicatif::{ProgressBar, ProgressStyle};

/// Work that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(400);

/// Why a command stopped.
pub(crate) type Failure = Box<dyn std::error::Error + Send + Sync>;

pub(crate) struct Terminal {
    quiet: bool,
    interactive: bool,
    colored: bool,
    failed: Cell<bool>,
}

impl Terminal {
    pub(crate) fn new(quiet: bool) -> Self {
        let interactive = io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb");
        let colored = interactive && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        Self { quiet, interactive, colored, failed: Cell::new(false) }
    }

    pub(crate) fn warn(&self, message: impl Display) {
        if !self.quiet {
            self.say("warning", 33, message);
        }
    }

    /// Reports an error, which makes the exit status 1.
    pub(crate) fn error(&self, message: impl Display) {
        self.failed.set(true);
        self.say("error", 31, message);
    }

    fn say(&self, label: &str, color: u8, message: impl Display) {
        let message = printable(&message.to_string());
        let line = if self.colored {
            format!("\x1b[1;{color}m{label}:\x1b[0m {message}\n")
        } else {
            format!("{label}: {message}\n")
        };
        // There is nowhere left to report that standard error is closed.
        io::stderr().write_all(line.as_bytes()).ok();
    }

    /// A reader that has seen enough and closed the pipe is no failure.
    pub(crate) fn finish(self, outcome: Result<(), Failure>) -> ExitCode {
        if let Err(failure) = outcome {
            match failure.downcast_ref::<io::Error>() {
                Some(error) if error.kind() == io::ErrorKind::BrokenPipe => {}
                Some(error) => self.error(format_args!("cannot write the output: {error}")),
                None => self.error(failure),
            }
        }
        ExitCode::from(u8::from(self.failed.get()))
    }

    /// Does the work, with a progress bar if it lasts and someone is there to see it.
    pub(crate) fn watch<T>(&self, label: impl Display, work: impl FnOnce(&Progress) -> T) -> T {
        let progress = &Progress::new();
        if self.quiet || !self.interactive {
            return work(progress);
        }
        let (label, (working, ended)) = (printable(&label.to_string()), mpsc::channel());
        std::thread::scope(|scope| {
            scope.spawn(move || show_progress(label, progress, &ended));
            let _working = working;
            work(progress)
        })
    }
}

/// Draws until the channel closes.
fn show_progress(label: String, progress: &Progress, ended: &Receiver<()>) {
    const LENGTH: u64 = 1000;
    let running = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !running(PATIENCE) {
        return;
    }
    let style = ProgressStyle::with_template("{spinner} [{bar:24}] {percent:>3}% {elapsed:>3} {wide_msg}");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
    let bar = ProgressBar::new(LENGTH).with_style(style).with_message(label);
    while running(Duration::from_millis(80)) {
        // The total grows as the work learns of more, so all that is known being done is not yet the end.
        let (done, total) = progress.steps();
        bar.set_position(bar.position().max((done as f64 / (total + 1) as f64 * LENGTH as f64) as u64));
        bar.tick();
    }
    bar.finish_and_clear();
}

/// Text from a file, with nothing in it that a terminal would obey.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
}

/// Makes Ctrl-C remove an unfinished output file. Until there is one, the default of ending at once is right.
pub(crate) fn guard_writes() {
    // This leaves Ctrl+C alone in a background job, which ignores it. Such a job can still be terminated.
    ctrlc::try_set_handler(|| diedro_formats::abandon_writes_and_exit(130)).ok();
    #[cfg(unix)]
    if let Ok(mut signals) = signal_hook::iterator::Signals::new([signal_hook::consts::SIGTERM]) {
        std::thread::spawn(move || signals.forever().next().map(|_| diedro_formats::abandon_writes_and_exit(143)));
    }
}
