//! Tests of the real window, on an X server of their own and with input from `xdotool`.
//!
//! A window needs the main thread of a process, so this program starts itself again as the modeler.

mod desktop;

use std::path::PathBuf;
use std::process::ExitCode;

use desktop::{Desktop, ROLE, eventually};

const TESTS: [(&str, fn()); 6] = [
    ("a_click_on_a_solid_shows_its_volume", a_click_on_a_solid_shows_its_volume),
    ("work_is_recovered_after_a_kill", work_is_recovered_after_a_kill),
    ("with_no_file_dialog_the_browser_opens_a_file", with_no_file_dialog_the_browser_opens_a_file),
    ("the_desktops_dialog_is_cancelled_and_then_opens_a_file", the_desktops_dialog_is_cancelled_and_then_opens_a_file),
    ("no_display_is_a_clear_error", no_display_is_a_clear_error),
    ("no_adapter_is_a_clear_error", no_adapter_is_a_clear_error),
];

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match std::env::var(ROLE).as_deref() {
        Ok("modeler") => {
            let files: Vec<PathBuf> = arguments.iter().map(PathBuf::from).collect();
            if let Err(error) = diedro_viewer::run(&files, &Default::default()) {
                eprintln!("{error}");
                return ExitCode::FAILURE;
            }
        }
        Ok("clipboard") => {
            print!("{}", arboard::Clipboard::new().and_then(|mut board| board.get_text()).unwrap_or_default())
        }
        _ if cfg!(target_os = "linux") => run_tests(&arguments),
        _ => println!("the window tests need an X server, and run on Linux"),
    }
    ExitCode::SUCCESS
}

fn run_tests(arguments: &[String]) {
    let filter = arguments.iter().find(|argument| !argument.starts_with('-')).map_or("", String::as_str);
    for (name, test) in TESTS.into_iter().filter(|(name, _)| name.contains(filter)) {
        if arguments.iter().any(|argument| argument == "--list") {
            println!("{name}: test");
        } else {
            test();
            println!("test {name} ... ok");
        }
    }
}

fn a_click_on_a_solid_shows_its_volume() {
    let desktop = Desktop::start();
    let script = desktop.folder().join("two.dro");
    let text =
        "left = box size=40,40,5\nbore = box size=4,4,5\nleft = subtract left bore\nright = box size=40,40,7 at=50,0,0";
    std::fs::write(&script, text).unwrap();
    let _modeler = desktop.open_modeler(&[&script]);
    // In the top view alone, the two plates fill the left and the right of the middle of the window.
    for (x, expected) in [("480", "left\nVolume\t7920\tmm³"), ("730", "right\nVolume\t11200\tmm³")] {
        eventually(expected, || {
            desktop.xdotool(&["key", "F1", "mousemove", x, "340", "sleep", "0.3", "click", "1", "sleep", "0.3"]);
            desktop.copied_properties()
        });
    }
}

fn work_is_recovered_after_a_kill() {
    let desktop = Desktop::start();
    let script = desktop.folder().join("plate.dro");
    std::fs::write(&script, "plate = box size=10,20,3").unwrap();
    let modeler = desktop.open_modeler(&[&script]);
    eventually("Volume\t600\t", || desktop.copied_properties());
    desktop.xdotool(&["key", "ctrl+k", "sleep", "1", "type", "edit 1 size=10,20,4"]);
    desktop.xdotool(&["key", "Return"]);
    let copies = || {
        let sessions = std::fs::read_dir(desktop.folder().join("diedro/recovery")).into_iter().flatten().flatten();
        let files = sessions.flat_map(|session| std::fs::read_dir(session.path()).into_iter().flatten().flatten());
        files.map(|file| file.file_name().to_string_lossy().into_owned()).collect::<Vec<_>>().join(" ")
    };
    eventually("1.diedro", copies);
    // This is SIGKILL: the modeler gets no chance to tidy up.
    drop(modeler);

    let _modeler = desktop.open_modeler(&[]);
    eventually("Volume\t800\t", || {
        desktop.xdotool(&["key", "Return"]);
        desktop.copied_properties()
    });
    assert_eq!(std::fs::read_to_string(&script).unwrap(), "plate = box size=10,20,3");
}

fn with_no_file_dialog_the_browser_opens_a_file() {
    let desktop = Desktop::start();
    let [first, second] = ["first.dro", "second.dro"].map(|name| desktop.folder().join(name));
    std::fs::write(&first, "box size=2").unwrap();
    std::fs::write(&second, "box size=3").unwrap();
    let _modeler = desktop.open_modeler(&[&first]);
    eventually("Volume\t8\t", || desktop.copied_properties());
    eventually("Volume\t27\t", || {
        desktop.xdotool(&["key", "Escape", "ctrl+o", "sleep", "2", "type", "second.dro"]);
        desktop.xdotool(&["key", "Return", "sleep", "1"]);
        desktop.copied_properties()
    });
}

fn the_desktops_dialog_is_cancelled_and_then_opens_a_file() {
    let desktop = Desktop::start();
    let [first, second, zenity] = ["first.dro", "second.dro", "zenity"].map(|name| desktop.folder().join(name));
    std::fs::write(&first, "box size=2").unwrap();
    std::fs::write(&second, "box size=3").unwrap();
    // It starts in the folder of the open file. Its first dialog is cancelled, and its second chooses a file.
    let script = "#!/bin/sh\n[ \"$1\" = --version ] && exit\n\
                  [ -e asked ] && echo \"$PWD/second.dro\" && exit\necho once > asked\nexit 1\n";
    std::fs::write(&zenity, script).unwrap();
    assert!(std::process::Command::new("chmod").arg("+x").arg(&zenity).status().unwrap().success());
    let _modeler = desktop.open_modeler(&[&first]);
    eventually("Volume\t8\t", || desktop.copied_properties());
    desktop.xdotool(&["key", "ctrl+o"]);
    eventually("once", || std::fs::read_to_string(desktop.folder().join("asked")).unwrap_or_default());
    // The browser, had it come up, would take these keys.
    eventually("Volume\t27\t", || {
        desktop.xdotool(&["key", "ctrl+o", "sleep", "1"]);
        desktop.copied_properties()
    });
}

fn assert_refusal(mut modeler: std::process::Command, expected: &str) {
    let output = modeler.output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(message.contains(expected) && !message.contains("panicked"), "{message}");
    assert_eq!(output.status.code(), Some(1));
}

fn no_display_is_a_clear_error() {
    let desktop = Desktop::start();
    let mut modeler = desktop.program("modeler");
    modeler.env_remove("DISPLAY");
    assert_refusal(modeler, "there is no display");
}

fn no_adapter_is_a_clear_error() {
    let desktop = Desktop::start();
    let mut modeler = desktop.program("modeler");
    let nowhere = desktop.folder().join("no-driver.json");
    modeler.env("WGPU_BACKEND", "vulkan").env("VK_ICD_FILENAMES", &nowhere).env("VK_DRIVER_FILES", &nowhere);
    assert_refusal(modeler, "no usable GPU adapter");
}
