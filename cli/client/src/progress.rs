//! Shows the model's expansion on standard error.

use std::io::{IsTerminal, Write, stderr};
use std::sync::OnceLock;

use indicatif::{ProgressBar, ProgressStyle};

const TITLE: &str = "Expanding the n-grams (first run only)";
const STEPS: u64 = 1000;

/// A bar on a terminal, one line elsewhere, and nothing until there is progress to show.
#[derive(Default)]
pub struct ExpansionBar(OnceLock<ProgressBar>);

impl ExpansionBar {
    pub fn show(&self, fraction: f32) {
        self.0.get_or_init(begin).set_position((fraction * STEPS as f32) as u64);
    }
}

fn begin() -> ProgressBar {
    if !stderr().is_terminal() {
        let _ = writeln!(stderr(), "{TITLE}");
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{msg} {bar:24} {percent}%");
    ProgressBar::new(STEPS).with_message(TITLE).with_style(style.expect("a valid template"))
}

impl Drop for ExpansionBar {
    fn drop(&mut self) {
        if let Some(bar) = self.0.get() {
            bar.finish_and_clear();
        }
    }
}
