//! Runs the modeler without a window, and works its pointer and keyboard.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use diedro_render::View;
use egui::{Event, Key, Modifiers, PointerButton, Pos2};
use egui_kittest::kittest::{NodeT, Queryable};
use egui_kittest::{Harness, Node};
use glam::DVec3;
use tempfile::TempDir;

use crate::app::files::system::SystemDialog;
use crate::app::{Host, Modeler};
use crate::editor::Editor;

/// How long a test waits for work before it fails.
const PATIENCE: Duration = Duration::from_secs(120);

/// A modeler in a window of 1280 by 720. Every method returns once the work it caused is done.
pub(crate) struct Driver {
    pub(crate) harness: Harness<'static, Option<Modeler>>,
    /// For the modeler's own state and for the test's files.
    pub(crate) folder: TempDir,
    modifiers: Modifiers,
    /// The text last put on the clipboard.
    pub(crate) clipboard: String,
}

impl Driver {
    /// As started with these files; with none, on the first demo.
    pub(crate) fn start(folder: TempDir, files: &[PathBuf]) -> Self {
        Self::on_desktop(folder, files, None)
    }

    /// Likewise, on a desktop with this file dialog.
    pub(crate) fn on_desktop(folder: TempDir, files: &[PathBuf], file_dialog: Option<Arc<dyn SystemDialog>>) -> Self {
        let (state, files) = (folder.path().join("state"), files.to_vec());
        let frame = move |ui: &mut egui::Ui, modeler: &mut Option<Modeler>| match modeler {
            Some(modeler) => modeler.show(ui),
            None => {
                let host = Host { gpu: None, file_dialog: file_dialog.clone() };
                *modeler = Some(Modeler::new(ui.ctx(), host, &state, &files, Default::default()));
            }
        };
        let builder = Harness::builder().with_size([1280.0, 720.0]).with_step_dt(0.05).with_max_steps(200);
        let harness = builder.build_ui_state(frame, None);
        let mut driver = Self { harness, folder, modifiers: Modifiers::NONE, clipboard: String::new() };
        driver.settle();
        driver
    }

    /// With an empty document.
    pub(crate) fn new() -> Self {
        let mut driver = Self::start(TempDir::new().unwrap(), &[]);
        driver.shortcut(Key::W);
        driver
    }

    /// With a script opened from a file.
    pub(crate) fn with_script(script: &str) -> Self {
        Self::with_file("model.dro", script)
    }

    pub(crate) fn with_file(name: &str, text: &str) -> Self {
        let folder = TempDir::new().unwrap();
        let path = folder.path().join(name);
        std::fs::write(&path, text).unwrap();
        Self::start(folder, &[path])
    }

    pub(crate) fn modeler(&self) -> &Modeler {
        self.harness.state().as_ref().unwrap()
    }

    pub(crate) fn editor(&self) -> &Editor {
        &self.modeler().tab().editor
    }

    /// A path in the test's folder.
    pub(crate) fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }

    /// One frame.
    pub(crate) fn step(&mut self) {
        self.harness.step();
        for command in &self.harness.output().platform_output.commands {
            if let egui::OutputCommand::CopyText(text) = command {
                self.clipboard.clone_from(text);
            }
        }
    }

    /// Runs frames until `done` holds.
    pub(crate) fn wait_until(&mut self, done: impl Fn(&Self) -> bool) {
        let start = Instant::now();
        while !done(self) {
            assert!(start.elapsed() < PATIENCE, "gave up waiting; the window shows {:#?}", self.labels());
            std::thread::sleep(Duration::from_millis(2));
            self.step();
        }
    }

    /// Runs frames until no work has been under way for a few of them.
    pub(crate) fn settle(&mut self) {
        let quiet = std::cell::Cell::new(0);
        self.wait_until(|driver| {
            let idle = driver.harness.state().as_ref().is_some_and(|modeler| {
                modeler.workers.is_idle() && modeler.tabs.iter().all(|tab| !tab.editor.is_busy())
            });
            quiet.set(if idle { quiet.get() + 1 } else { 0 });
            quiet.get() > 4
        });
    }

    /// Gives the window an event in a frame of its own.
    pub(crate) fn send(&mut self, event: Event) {
        self.harness.input_mut().events.push(event);
        self.step();
    }

    /// Holds these modifier keys while `act` runs.
    pub(crate) fn holding(&mut self, modifiers: Modifiers, act: impl FnOnce(&mut Self)) {
        self.modifiers = modifiers;
        self.send(Event::ModifiersChanged(modifiers));
        act(self);
        self.modifiers = Modifiers::NONE;
        self.send(Event::ModifiersChanged(Modifiers::NONE));
    }

    pub(crate) fn hover(&mut self, pos: Pos2) {
        self.send(Event::PointerMoved(pos));
        self.settle();
    }

    pub(crate) fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.send(Event::PointerButton { pos, button, pressed, modifiers: self.modifiers });
    }

    pub(crate) fn click_at(&mut self, pos: Pos2) {
        self.hover(pos);
        self.button(pos, PointerButton::Primary, true);
        self.button(pos, PointerButton::Primary, false);
        self.settle();
    }

    pub(crate) fn drag_with(&mut self, button: PointerButton, from: Pos2, to: Pos2) {
        self.hover(from);
        self.button(from, button, true);
        for share in [0.5, 0.8, 1.0] {
            self.hover(from.lerp(to, share));
        }
        self.button(to, button, false);
        self.settle();
    }

    pub(crate) fn drag(&mut self, from: Pos2, to: Pos2) {
        self.drag_with(PointerButton::Primary, from, to);
    }

    pub(crate) fn press(&mut self, key: Key) {
        for pressed in [true, false] {
            self.send(Event::Key { key, physical_key: None, pressed, repeat: false, modifiers: self.modifiers });
        }
        self.settle();
    }

    /// Presses a key with Ctrl.
    pub(crate) fn shortcut(&mut self, key: Key) {
        self.holding(Modifiers::COMMAND, |driver| driver.press(key));
    }

    pub(crate) fn type_text(&mut self, text: &str) {
        self.send(Event::Text(text.into()));
        self.settle();
    }

    /// The widget with this label; of several, the one drawn last, as a dialog is.
    pub(crate) fn widget<'a>(&'a self, label: &'a str) -> Node<'a> {
        let found = self.harness.query_all_by_label(label).last();
        found.unwrap_or_else(|| panic!("nothing is labelled {label:?} among {:#?}", self.labels()))
    }

    /// Clicks the widget with this label.
    pub(crate) fn click(&mut self, label: &str) {
        self.click_at(self.widget(label).rect().center());
    }

    pub(crate) fn is_enabled(&self, label: &str) -> bool {
        !self.widget(label).accesskit_node().is_disabled()
    }

    /// Clicks a field and types over its text.
    pub(crate) fn fill(&mut self, label: &str, text: &str) {
        self.click(label);
        self.type_text(text);
    }

    /// Types a line in the console, and leaves it.
    pub(crate) fn command(&mut self, line: &str) {
        self.fill("Command", line);
        self.press(Key::Enter);
        self.press(Key::Escape);
    }

    /// Where a point of the model is in a view.
    pub(crate) fn at(&self, view: View, point: impl Into<DVec3>) -> Pos2 {
        let cameras = &self.editor().cameras;
        let (position, rect) = (cameras.get(view).project(point.into()).unwrap(), cameras.rect(view).unwrap());
        let at = rect.min + egui::vec2(position.x as f32, position.y as f32);
        assert!(rect.contains(at), "the point is outside the {} view", view.name());
        at
    }

    /// Clicks where a point of the model is in a view.
    pub(crate) fn click_point(&mut self, view: View, point: impl Into<DVec3>) {
        self.click_at(self.at(view, point));
    }

    /// Every text in the window.
    pub(crate) fn labels(&self) -> Vec<String> {
        let nodes = self.harness.root().children_recursive().map(|node| node.accesskit_node());
        let texts =
            nodes.filter(|node| node.role() != egui::Role::TextRun).filter_map(|node| node.label().or(node.value()));
        texts.collect()
    }

    pub(crate) fn shows(&self, text: &str) -> bool {
        self.labels().iter().any(|label| label.contains(text))
    }

    /// The numbers that the first row of figures with this label shows.
    pub(crate) fn figures(&self, label: &str) -> Vec<f64> {
        let (labels, start) = (self.labels(), format!("{label}: "));
        let row = labels.iter().find_map(|text| text.strip_prefix(&start));
        let row = row.unwrap_or_else(|| panic!("no {label} among {labels:#?}"));
        row.split([' ', ',', ';']).filter_map(|word| word.parse().ok()).collect()
    }

    /// Checks a row of figures to the six digits that it shows.
    #[track_caller]
    pub(crate) fn assert_figures(&self, label: &str, expected: &[f64]) {
        let shown = self.figures(label);
        let close = |(shown, expected): (&f64, &f64)| (shown - expected).abs() <= 6e-6 * expected.abs() + 1e-9;
        assert!(
            shown.len() == expected.len() && shown.iter().zip(expected).all(close),
            "{label}: {shown:?}, not {expected:?}"
        );
    }

    #[track_caller]
    pub(crate) fn assert_volume(&self, expected: f64) {
        self.assert_figures("Volume", &[expected]);
    }
}
