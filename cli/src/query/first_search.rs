//! Tells a user at a terminal why the first search takes longer than the others.

use std::io::{IsTerminal, stderr};
use std::time::Duration;

use gramd_config::Paths;
use gramd_engine::Engine;
use gramd_protocol::QueryParams;
use indicatif::ProgressBar;

const TITLE: &str = "Preparing the n-grams for search (first search only)";
const TICK: Duration = Duration::from_millis(100);

/// Shows a line on standard error while `ask` runs, if it may have to wait for the search lists.
pub fn explaining<T>(params: &QueryParams, ask: impl FnOnce() -> T) -> T {
    let lacks_lists = |paths: Paths| !Engine::default_search_lists(&paths.cache).exists();
    let may_wait = params.command == "search"
        && params.settings.index.is_none()
        && stderr().is_terminal()
        && Paths::from_env().is_ok_and(lacks_lists);
    if !may_wait {
        return ask();
    }
    let spinner = ProgressBar::new_spinner().with_message(TITLE);
    spinner.enable_steady_tick(TICK);
    let answer = ask();
    spinner.finish_and_clear();
    answer
}
