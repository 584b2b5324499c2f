//! Answers a query with a plugin's command.

use gramd_protocol::{Answer, Problem, QueryParams, QueryResult, Row};
use rayon::prelude::*;

use crate::host::{Notices, Options, Scope};
use crate::{Engine, Error, Plugins, Result};

const DEFAULT_TOP: usize = 10;

pub(crate) fn answer(
    engine: &Engine,
    plugins: &Plugins,
    params: &QueryParams,
) -> Result<QueryResult> {
    let settings = &params.settings;
    // The settings' list of plugins chooses checks. A command is chosen by being asked for.
    let found = plugins.loaded.iter().find_map(|plugin| {
        Some((plugin, plugin.commands.iter().find(|command| command.name == params.command)?))
    });
    let Some((plugin, command)) = found else {
        // What a plugin that is set aside would have registered is not known, so it may be the one.
        return Err(plugins
            .set_aside
            .first()
            .cloned()
            .map_or_else(|| Error::UnknownCommand(params.command.clone()), Error::Plugin));
    };
    let name = &plugin.info().name;
    let mut options = Options::new(settings, name, plugin.about());
    params.options.iter().for_each(|(name, value)| options.set(name, value));
    let model = engine.models.english(settings)?;
    let scope = Scope {
        plugin,
        options: &options,
        notices: &Notices::new(),
        settings,
        model: &model,
        judge: &engine.judge,
        tables: &engine.tables,
        watch: plugins.watch.as_deref(),
    };

    let top = params.top.unwrap_or(DEFAULT_TOP);
    let access = engine.language_models.access(settings);
    let answers: Result<Vec<_>, _> =
        params.inputs.par_iter().map(|input| scope.command(command, input, top, &access)).collect();
    access.check()?;
    let answers =
        answers.map_err(|message| Error::Plugin(Problem { plugin: name.clone(), message }))?;
    let lacks_language_model = access.was_missed() && answers.iter().any(has_only_estimates);
    Ok(QueryResult { answers, problems: Vec::new(), lacks_language_model })
}

fn has_only_estimates(answer: &Answer) -> bool {
    !answer.results.is_empty() && answer.results.iter().all(Row::is_estimated)
}
