//! The user's rules, compiled and indexed by their first word.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use gramd_plugin::{Model, Refusal, Sentence, Settings, Severity, TokenKind, WordId};

use super::is_marked_up_code;
use super::replacement::{self, Part};
use crate::plan::{Filler, MOST_TOKENS, Plan, SizeLimits, Slot};
use crate::syntax::{self, fold, straighten};
use crate::vocabulary::AsTyped;

const LIMITS: SizeLimits = SizeLimits { gap: 4, tokens: 2 * MOST_TOKENS };
/// In all rules together.
const MOST_TEMPLATES: usize = 100_000;
/// How many projects' rules stay compiled.
const MOST_BOOKS: usize = 8;

pub struct Rule {
    pub replacement: Option<Vec<Part>>,
    pub message: Option<String>,
    pub judge: bool,
    pub is_case_sensitive: bool,
    /// Empty if it has none.
    pub name: String,
    pub link: String,
    pub severity: Option<Severity>,
}

#[derive(Default)]
pub struct Book {
    rules: Vec<Rule>,
    /// Each with its rule's number. Of two that match at one place, the earlier wins.
    templates: Vec<(usize, Vec<Slot>)>,
    /// By the key of a template's first given word: the template's number, and the word's place in it.
    by_key: HashMap<String, Vec<(usize, usize)>>,
    /// The templates that have no given word.
    keyless: Vec<(usize, usize)>,
}

pub struct Match<'a> {
    pub rule: &'a Rule,
    /// The matched tokens, without sentence boundaries.
    pub tokens: Range<usize>,
    slots: &'a [Slot],
}

impl Match<'_> {
    /// The tokens that one of the pattern's wildcards or sets matched.
    pub fn choice(&self, choice: usize) -> Range<usize> {
        let slots = self.slots.iter().filter(|slot| !is_boundary(slot));
        let mut places =
            self.tokens.clone().zip(slots).filter(|(_, slot)| slot.choice == Some(choice));
        let Some((first, _)) = places.next() else { return self.tokens.start..self.tokens.start };
        first..places.last().map_or(first, |(last, _)| last) + 1
    }
}

fn is_boundary(slot: &Slot) -> bool {
    matches!(slot.id(), WordId::START | WordId::END)
}

impl Book {
    /// None if the user has no rules.
    pub fn in_force(settings: Settings, model: Model) -> Result<Option<Arc<Self>>, String> {
        static RECENT: Mutex<Vec<([u64; 2], Arc<Book>)>> = Mutex::new(Vec::new());

        if settings.items("rules").next().is_none() {
            return Ok(None);
        }
        let digest = [model.identity(), settings.identity()];
        let mut recent = RECENT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, book)) = recent.iter().find(|(other, _)| *other == digest) {
            return Ok(Some(book.clone()));
        }
        let mut book = Self::default();
        for item in settings.items("rules") {
            let field = |name: &str| settings.option(&format!("{item}.{name}"));
            let pattern = field("pattern").ok_or("a rule has no `pattern`")?;
            book.add(pattern, field, model)
                .map_err(|fault| format!("in the rule `{pattern}`, {fault}"))?;
        }
        let book = Arc::new(book);
        recent.insert(0, (digest, book.clone()));
        recent.truncate(MOST_BOOKS);
        Ok(Some(book))
    }

    fn add<'a>(
        &mut self,
        pattern: &str,
        field: impl Fn(&str) -> Option<&'a str>,
        model: Model,
    ) -> Result<(), String> {
        let explain = |refusal: Refusal| match refusal.place() {
            Some(place) => {
                let column = pattern[..place.start].chars().count() + 1;
                format!("at character {column}: {}", refusal.message())
            }
            None => refusal.message().to_owned(),
        };
        let flag = |name| {
            field(name)
                .map_or(Ok(false), str::parse)
                .or(Err(format!("`{name}` must be true or false")))
        };
        let (judge, is_case_sensitive) = (flag("judge")?, flag("case-sensitive")?);
        let plan = if is_case_sensitive {
            syntax::parse_with(pattern, straighten)
                .and_then(|query| Plan::new(&query, &AsTyped(model)))
        } else {
            syntax::parse(pattern).and_then(|query| Plan::new(&query, &model))
        };
        let plan = plan.map_err(explain)?;
        let replacement =
            field("replacement").map(|text| replacement::parse(text, plan.choices)).transpose()?;
        if judge && replacement.is_none() {
            return Err("the judge needs a `replacement` to weigh".into());
        }

        let mut templates = Vec::new();
        plan.each_template(LIMITS, |template| templates.push(template.to_vec()));
        let is_given = |slot: &Slot| slot.filler != Filler::Any && !is_boundary(slot);
        if templates.is_empty() || templates.iter().any(|template| !template.iter().any(is_given)) {
            return Err(
                "the pattern needs a word that is not optional, or it matches everywhere".into()
            );
        }
        if self.templates.len() + templates.len() > MOST_TEMPLATES {
            return Err(format!("with it the rules have more than {MOST_TEMPLATES} variants"));
        }
        // Gaps match as little as they can, and optional words are taken if they are there.
        templates.sort_by_key(|template| {
            let wildcards = template.iter().filter(|slot| slot.filler == Filler::Any).count();
            (wildcards, Reverse(template.len()))
        });
        for template in templates {
            let given = |(place, slot): (usize, &Slot)| {
                Some((place, slot.word().filter(|_| !is_boundary(slot))?.key.clone()))
            };
            let number = self.templates.len();
            match template.iter().enumerate().find_map(given) {
                Some((place, key)) => self.by_key.entry(key).or_default().push((number, place)),
                None => self.keyless.push((number, usize::from(template[0].id() == WordId::START))),
            }
            self.templates.push((self.rules.len(), template));
        }
        let [name, link] = ["name", "link"].map(|name| field(name).unwrap_or_default().to_owned());
        let (message, severity) =
            (field("message").map(str::to_owned), field("severity").and_then(Severity::from_name));
        // A finding with a severity is shown under its own name.
        let severity = severity.or(field("name").map(|_| Severity::Error));
        self.rules.push(Rule {
            replacement,
            message,
            judge,
            is_case_sensitive,
            name,
            link,
            severity,
        });
        Ok(())
    }

    /// From left to right. The matches of one rule do not overlap.
    pub fn matches(&self, sentence: &Sentence) -> Vec<Match<'_>> {
        let mut found = Vec::new();
        for token in sentence.tokens() {
            let keyed = self.by_key.get(token.key()).map_or(&[][..], Vec::as_slice);
            for &(number, place) in keyed.iter().chain(&self.keyless) {
                let start = token.index() as isize - place as isize;
                let (rule, template) = &self.templates[number];
                let tokens =
                    matched(template, self.rules[*rule].is_case_sensitive, sentence, start);
                found.extend(tokens.map(|tokens| (tokens, number)));
            }
        }
        found.sort_by_key(|(tokens, number)| (tokens.start, *number));
        let mut ends = HashMap::new();
        let apart = |(tokens, number): (Range<usize>, usize)| {
            let (rule, slots) = &self.templates[number];
            let end = ends.entry(rule).or_insert(0);
            (tokens.start >= *end).then(|| {
                *end = tokens.end;
                Match { rule: &self.rules[*rule], tokens, slots }
            })
        };
        found.into_iter().filter_map(apart).collect()
    }
}

/// The tokens that the template matches from `start` on, where the sentence's start is at -1.
fn matched(
    template: &[Slot],
    is_case_sensitive: bool,
    sentence: &Sentence,
    start: isize,
) -> Option<Range<usize>> {
    let count = sentence.token_count() as isize;
    let fits = |(place, slot): (isize, &Slot)| {
        let Some(token) = usize::try_from(place).ok().and_then(|place| sentence.token(place))
        else {
            return matches!((place, slot.id()), (-1, WordId::START))
                || (place, slot.id()) == (count, WordId::END);
        };
        let written =
            || if is_case_sensitive { straighten(token.text()) } else { fold(token.text()) };
        match &slot.filler {
            Filler::Any => token.kind() != TokenKind::Punctuation,
            Filler::Pattern(glob) if is_case_sensitive => {
                token.is_word() && glob.matches(&written())
            }
            Filler::Pattern(glob) => token.is_word() && glob.matches(token.key()),
            Filler::Word(word) => {
                let is_as_typed = |typed: &String| !is_marked_up_code(token) && written() == *typed;
                word.key == token.key() && word.typed.as_ref().is_none_or(is_as_typed)
            }
        }
    };
    let end = start + template.len() as isize;
    (start..end).zip(template).all(fits).then(|| start.max(0) as usize..end.min(count) as usize)
}
