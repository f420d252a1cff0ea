//! The desktop's file dialog, played by a stand-in.

use std::fs;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex};

use egui::{Event, Key, Modifiers, PointerButton};

use super::driver::Driver;
use crate::app::files::kinds::{Answer, Wanted};
use crate::app::files::system::SystemDialog;

/// A label that only the browser has.
const BROWSER: &str = "Parent folder";

/// Stays open until the test sends it an answer.
struct StandIn(Mutex<Receiver<Option<Answer>>>);

impl SystemDialog for StandIn {
    fn is_available(&self) -> bool {
        true
    }

    fn ask(&self, _: &Wanted) -> Option<Answer> {
        self.0.lock().unwrap().recv().ok()?
    }
}

/// A modeler with a cube of side 10, and where to send the answers of its file dialog.
fn cube() -> (Driver, Sender<Option<Answer>>) {
    let (folder, (answers, inbox)) = (tempfile::TempDir::new().unwrap(), channel());
    let script = folder.path().join("model.dro");
    fs::write(&script, "a = box size=10").unwrap();
    (Driver::on_desktop(folder, &[script], Some(Arc::new(StandIn(inbox.into())))), answers)
}

#[test]
fn a_chosen_file_opens_and_a_cancel_does_not_bring_up_the_browser() {
    let (mut app, answers) = cube();
    answers.send(Some(Answer::Cancelled)).unwrap();
    app.shortcut(Key::O);
    assert!(!app.shows(BROWSER) && !app.shows("Open…"));

    fs::write(app.path("other.dro"), "b = box size=2").unwrap();
    answers.send(Some(Answer::Chosen(app.path("other.dro")))).unwrap();
    app.shortcut(Key::O);
    app.assert_volume(8.0);
}

#[test]
fn the_browser_takes_over_from_a_dialog_that_cannot_be_shown() {
    let (mut app, answers) = cube();
    answers.send(None).unwrap();
    app.shortcut(Key::S);
    assert!(app.shows(BROWSER));
    app.press(Key::Enter);
    assert!(app.path("model.diedro").exists());
}

#[test]
fn the_window_goes_on_while_the_dialog_is_open_and_can_give_it_up() {
    let (mut app, _answers) = cube();
    let modifiers = Modifiers::COMMAND;
    app.send(Event::Key { key: Key::O, physical_key: None, pressed: true, repeat: false, modifiers });
    app.harness.run_steps(5);
    let button = app.widget("Choose it here instead").rect().center();
    app.send(Event::PointerMoved(button));
    [true, false].into_iter().for_each(|pressed| app.button(button, PointerButton::Primary, pressed));
    app.settle();
    assert!(app.shows(BROWSER));
}

#[test]
fn the_format_is_chosen_first_and_completes_a_bare_name() {
    let (mut app, answers) = cube();
    answers.send(Some(Answer::Chosen(app.path("part")))).unwrap();
    app.shortcut(Key::E);
    app.click("OFF (.off)");
    app.press(Key::Enter);
    assert!(fs::read_to_string(app.path("part.off")).unwrap().starts_with("OFF"));
}

#[test]
fn a_completed_name_replaces_a_file_only_after_a_question() {
    let (mut app, answers) = cube();
    fs::write(app.path("part.stl"), "precious").unwrap();
    answers.send(Some(Answer::Chosen(app.path("part")))).unwrap();
    app.shortcut(Key::E);
    app.press(Key::Enter);
    assert_eq!(fs::read(app.path("part.stl")).unwrap(), b"precious");
    app.click("Replace");
    assert_eq!(fs::read(app.path("part.stl")).unwrap().len(), 84 + 12 * 50);
}
