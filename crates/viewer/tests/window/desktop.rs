//! An X server with no screen, and the programs on it.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use tempfile::TempDir;

/// The variable that tells this program to be the modeler, or to print the clipboard.
pub(crate) const ROLE: &str = "DIEDRO_WINDOW_TEST_ROLE";
const PATIENCE: Duration = Duration::from_secs(180);

/// A process that is killed when this is dropped.
pub(crate) struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

pub(crate) struct Desktop {
    display: String,
    folder: TempDir,
    _server: Running,
}

impl Desktop {
    pub(crate) fn start() -> Self {
        let mut server = Command::new("Xvfb");
        server.args(["-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp", "-noreset"]);
        let mut server =
            server.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().map(Running).expect("these tests need Xvfb");
        let mut number = String::new();
        BufReader::new(server.0.stdout.take().unwrap()).read_line(&mut number).unwrap();
        assert!(!number.trim().is_empty(), "Xvfb did not start");
        Self { display: format!(":{}", number.trim()), folder: TempDir::new().unwrap(), _server: server }
    }

    /// For the test's files. The modeler keeps its state there too.
    pub(crate) fn folder(&self) -> &Path {
        self.folder.path()
    }

    /// This program in another role, on this desktop.
    pub(crate) fn program(&self, role: &str) -> Command {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command
            .env(ROLE, role)
            .env("DISPLAY", &self.display)
            .env_remove("WAYLAND_DISPLAY")
            .env_remove("WAYLAND_SOCKET")
            .env_remove("DBUS_SESSION_BUS_ADDRESS");
        // The only file dialog is one that the test puts in its folder.
        command.env("PATH", self.folder());
        command
            .env("XDG_STATE_HOME", self.folder())
            .env("XDG_RUNTIME_DIR", self.folder())
            .env("WINIT_X11_SCALE_FACTOR", "1");
        command
    }

    /// Starts the modeler, and gives its window the keyboard.
    pub(crate) fn open_modeler(&self, files: &[&Path]) -> Running {
        let modeler = Running(self.program("modeler").args(files).spawn().unwrap());
        let search = ["search", "--onlyvisible", "--name", " - Diedro$", "windowfocus", "--sync", "getwindowname"];
        eventually("Diedro", || self.xdotool(&search));
        modeler
    }

    pub(crate) fn xdotool(&self, arguments: &[&str]) -> String {
        let output = Command::new("xdotool").env("DISPLAY", &self.display).args(arguments).output();
        String::from_utf8_lossy(&output.expect("these tests need xdotool").stdout).into_owned()
    }

    /// The rows of the properties panel, by way of Ctrl+C and the clipboard.
    pub(crate) fn copied_properties(&self) -> String {
        self.xdotool(&["key", "ctrl+c", "sleep", "0.3"]);
        String::from_utf8_lossy(&self.program("clipboard").output().unwrap().stdout).into_owned()
    }
}

/// Looks again and again until the text that `look` returns has `expected` in it.
pub(crate) fn eventually(expected: &str, look: impl Fn() -> String) {
    let start = Instant::now();
    loop {
        let seen = look();
        if seen.contains(expected) {
            return;
        }
        assert!(start.elapsed() < PATIENCE, "waited in vain for {expected:?}; last saw {seen:?}");
        std::thread::sleep(Duration::from_millis(200));
    }
}
