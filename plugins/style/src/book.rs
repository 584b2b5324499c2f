//! The rules that are in force under one set of options, compiled.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, PoisonError};

use gramd_plugin::{Failure, Passage, Settings, Setup, Severity, Stage};
use serde_json::{Value, json};

use crate::definition::Definition;
use crate::kinds::Shared;
use crate::pattern::Matcher;
use crate::rule::Rule;
use crate::scope::Scope;

/// How many sets of options stay compiled.
const MOST_BOOKS: usize = 32;

/// The style that needs no files.
const BUILT_IN: &str = "Vale";

pub struct Book {
    rules: Vec<Rule>,
    /// Those of all rules, whether they are in force or not.
    pub names: Vec<String>,
    pub warnings: Vec<String>,
    /// The blocks that no rule sees.
    pub skipped: Scope,
    /// Whether a rule asks for sentences. As in Vale, rules for all text then see each sentence too.
    pub has_sentences: bool,
}

static RECENT: Mutex<Vec<(u64, Arc<Book>)>> = Mutex::new(Vec::new());

impl Book {
    /// None if the user has no styles.
    pub fn prepare(setup: &Setup) -> Result<Option<Arc<Self>>, Failure> {
        let settings = setup.settings();
        if ["rules", "styles", "switches"].iter().all(|list| settings.items(list).next().is_none())
            && settings.option("based-on").is_none()
        {
            return Ok(None);
        }
        Self::in_force(settings).map(Some)
    }

    pub fn of(passage: &Passage) -> Result<Arc<Self>, Failure> {
        Self::in_force(passage.settings())
    }

    fn in_force(settings: Settings) -> Result<Arc<Self>, Failure> {
        let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
        let book = match recent.iter().position(|(identity, _)| *identity == settings.identity()) {
            Some(place) => recent.remove(place).1,
            None => Arc::new(Self::new(settings)?),
        };
        recent.insert(0, (settings.identity(), Arc::clone(&book)));
        recent.truncate(MOST_BOOKS);
        Ok(book)
    }

    pub fn rules_at(&self, stage: Stage) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(move |rule| rule.stage() == stage)
    }

    fn new(settings: Settings) -> Result<Self, Failure> {
        let mut warnings = Vec::new();
        let shared = Shared::new(
            valid_entries(settings, "accept", &mut warnings),
            settings.option("word-template"),
        )?;
        let mut definitions =
            built_in(&shared.accepted, &valid_entries(settings, "reject", &mut warnings));
        for (name, definition) in named(settings, "rules", "definition") {
            definitions.insert(name.to_owned(), serde_json::from_str(definition)?);
        }
        let choice = Choice::new(settings);
        let mut rules = Vec::new();
        for (name, definition) in &definitions {
            let definition = Definition(definition);
            // gramd's own spelling stands in for Vale's.
            let is_wanted =
                settings.wants_kind(name) && definition.text("extends") != Some("spelling");
            let Some(severity) = choice.severity(name, definition).filter(|_| is_wanted) else {
                continue;
            };
            match Rule::new(
                name,
                severity,
                choice.judged.contains(name.as_str()),
                definition,
                &shared,
            ) {
                Ok(rule) => rules.push(rule),
                Err(reason) => {
                    warnings.push(format!("the rule {name} does not run: {reason:.1000}"))
                }
            }
        }
        let unknown = choice
            .switches
            .keys()
            .chain(&choice.judged)
            .filter(|name| !definitions.contains_key(**name));
        let wanted = unknown.filter(|name| choice.switches.get(*name) != Some(&"NO"));
        warnings.extend(
            wanted
                .map(|name| format!("the settings name the rule {name:.200}, which no style has")),
        );
        Ok(Self {
            has_sentences: rules.iter().any(|rule| rule.scope.names("sentence")),
            rules,
            names: definitions.into_keys().collect(),
            skipped: Scope::of_elements(&settings.strings("skipped-scopes")),
            warnings,
        })
    }
}

/// The `name` and one more field of each table in a list.
fn named<'a>(settings: Settings<'a>, list: &str, field: &str) -> Vec<(&'a str, &'a str)> {
    let pair = |item: String| {
        settings.option(&format!("{item}.name")).zip(settings.option(&format!("{item}.{field}")))
    };
    settings.items(list).filter_map(pair).collect()
}

/// The patterns in a list, but for those that are not valid.
fn valid_entries(settings: Settings, list: &str, warnings: &mut Vec<String>) -> Vec<String> {
    let mut entries: Vec<_> = settings.strings(list).into_iter().map(String::from).collect();
    entries.retain(|entry| {
        let fault = Matcher::new([entry.clone()]).err();
        fault
            .inspect(|reason| {
                warnings.push(format!("an entry of `{list}` is left out: {reason:.1000}"))
            })
            .is_none()
    });
    entries
}

fn built_in(accepted: &[String], rejected: &[String]) -> BTreeMap<String, Value> {
    let swap: BTreeMap<_, _> = accepted.iter().map(|term| (term, term)).collect();
    let rules = [
        (
            "Avoid",
            json!({ "extends": "existence", "message": "Avoid using '%s'.", "tokens": rejected }),
        ),
        (
            "Terms",
            json!({
                "extends": "substitution", "message": "Use '%s' instead of '%s'.", "swap": swap,
                "ignorecase": "true", "vocab": "false",
            }),
        ),
        (
            "Repetition",
            json!({
                "extends": "repetition", "message": "'%s' is repeated!", "tokens": r"[^\s.!?]+",
                "ignorecase": "true", "alpha": "true", "action": { "name": "edit", "params": ["truncate", " "] },
            }),
        ),
        ("Spelling", json!({ "extends": "spelling" })),
    ];
    let rule = |(name, mut definition): (&str, Value)| {
        definition["level"] = "error".into();
        (format!("{BUILT_IN}.{name}"), definition)
    };
    rules.into_iter().map(rule).collect()
}

/// Which rules the options choose, and at which levels.
struct Choice<'a> {
    styles: BTreeSet<&'a str>,
    /// `YES`, `NO` or a level, by the rule's name.
    switches: BTreeMap<&'a str, &'a str>,
    judged: BTreeSet<&'a str>,
    least: Severity,
}

impl<'a> Choice<'a> {
    fn new(settings: Settings<'a>) -> Self {
        let based_on = settings.option("based-on").unwrap_or_default().split(',');
        Self {
            styles: based_on.chain(settings.strings("styles")).collect(),
            switches: named(settings, "switches", "value").into_iter().collect(),
            judged: settings.strings("judge").into_iter().collect(),
            least: settings
                .option("min-level")
                .and_then(Severity::from_name)
                .unwrap_or(Severity::Suggestion),
        }
    }

    /// None if the rule is off.
    fn severity(&self, name: &str, definition: Definition) -> Option<Severity> {
        let switch = self.switches.get(name).copied();
        let chosen = switch.and_then(Severity::from_name);
        let is_on = match switch {
            Some(switch) => switch == "YES" || chosen.is_some(),
            None => self.styles.contains(name) || self.styles.contains(name.split('.').next()?),
        };
        let own = definition.text("level").and_then(Severity::from_name);
        Some(chosen.or(own).unwrap_or(Severity::Warning))
            .filter(|&level| is_on && level >= self.least)
    }
}
