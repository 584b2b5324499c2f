//! Names in the settings that no plugin has. They are misspelled, or meant for a plugin that is not installed here.

use gramd_protocol::{Problem, Settings, names_of_kind};

use crate::Plugins;

/// Each with whether the settings want it to run, in which case the result is incomplete.
pub(super) fn unknown(
    plugins: &Plugins,
    declared: &[String],
    settings: &Settings,
) -> Vec<(Problem, bool)> {
    let infos = || plugins.loaded.iter().map(|plugin| plugin.info());
    let kinds = || plugins.loaded.iter().filter_map(|it| it.about()).flat_map(|about| &about.kinds);
    let checks = || {
        let all = infos().flat_map(|info| &info.checks).chain(kinds()).chain(declared);
        all.flat_map(|name| names_of_kind(name))
    };
    let names = || {
        infos()
            .map(|info| &info.name)
            .chain(plugins.set_aside.iter().map(|problem| &problem.plugin))
            .map(String::as_str)
    };
    let of_checks = settings.checks.iter().filter_map(|(name, check)| {
        Some((problem(name, "check", checks())?, check.enabled == Some(true)))
    });
    let of_options =
        settings.options.keys().filter_map(|name| Some((problem(name, "plugin", names())?, false)));
    of_checks.chain(of_options).collect()
}

fn problem<'a>(name: &str, what: &str, known: impl Iterator<Item = &'a str>) -> Option<Problem> {
    let nearest = known.map(|known| (strsim::damerau_levenshtein(name, known), known)).min();
    let hint = match nearest {
        Some((0, _)) => return None,
        Some((1..=2, nearest)) => format!("; did you mean {nearest}?"),
        _ => String::new(),
    };
    Some(Problem {
        plugin: name.to_owned(),
        message: format!("the settings name this {what}, but it is not installed{hint}"),
    })
}
