//! Findings as LanguageTool's rules and categories, and the filters on them.

use gramd_protocol::Finding;

use crate::error::{Error, Result};
use crate::form::Form;

/// Clients offer "add to dictionary" for this rule, and for no rule of another name.
const UNKNOWN_WORD: &str = "MORFOLOGIK_RULE_EN_US";

pub struct Category {
    pub id: &'static str,
    pub name: &'static str,
    pub issue_type: &'static str,
}

const TYPOS: Category = Category { id: "TYPOS", name: "Possible Typo", issue_type: "misspelling" };
const CONFUSED_WORDS: Category =
    Category { id: "CONFUSED_WORDS", name: "Commonly Confused Words", issue_type: "grammar" };
const GRAMMAR: Category = Category { id: "GRAMMAR", name: "Grammar", issue_type: "grammar" };
const CASING: Category =
    Category { id: "CASING", name: "Capitalization", issue_type: "typographical" };
const PUNCTUATION: Category =
    Category { id: "PUNCTUATION", name: "Punctuation", issue_type: "typographical" };
const STYLE: Category = Category { id: "STYLE", name: "Style", issue_type: "style" };
const MISC: Category = Category { id: "MISC", name: "Miscellaneous", issue_type: "uncategorized" };

pub struct Rule {
    pub id: String,
    /// The check's name in the form of an id, which filters take for all of its rules.
    check: String,
    pub description: String,
    pub category: Category,
}

fn id_of(name: &str) -> String {
    name.to_uppercase().replace(|character: char| !character.is_alphanumeric(), "_")
}

impl Rule {
    pub fn of(finding: &Finding) -> Rule {
        Rule::new(&finding.check, &finding.kind, finding.word.is_some())
    }

    /// The rule that stands for all findings of a check.
    pub fn of_check(check: &str) -> Rule {
        let rule = Rule::new(check, "", false);
        Rule { description: format!("{} ({check})", rule.description), ..rule }
    }

    pub fn of_unknown_words() -> Rule {
        Rule::new("spell", "", true)
    }

    pub fn is_for_unknown_words(&self) -> bool {
        self.id == UNKNOWN_WORD
    }

    fn new(check: &str, kind: &str, is_unknown_word: bool) -> Rule {
        let category = match (check, kind) {
            ("spell", _) => TYPOS,
            ("confusion", _) => CONFUSED_WORDS,
            (_, "capital") => CASING,
            (_, "punctuation") => PUNCTUATION,
            ("grammar" | "word-order", _) => GRAMMAR,
            ("phrases" | "consistency" | "style", _) => STYLE,
            _ => MISC,
        };
        let (id, description) = if is_unknown_word {
            (UNKNOWN_WORD.to_owned(), "Possible spelling mistake".to_owned())
        } else if kind.is_empty() || kind == check {
            (id_of(check), category.name.to_owned())
        } else {
            let description = format!("{}: {}", category.name, kind.replace(['-', '_'], " "));
            (id_of(&format!("{check}_{kind}")), description)
        };
        Rule { id, check: id_of(check), description, category }
    }

    fn is_among(&self, names: &[String]) -> bool {
        names.iter().any(|name| {
            *name == self.id
                || *name == self.check
                || (self.is_for_unknown_words() && name.starts_with("MORFOLOGIK_RULE_EN"))
        })
    }
}

pub struct Filter {
    enabled_rules: Vec<String>,
    enabled_categories: Vec<String>,
    disabled_rules: Vec<String>,
    disabled_categories: Vec<String>,
    enabled_only: bool,
}

impl Filter {
    pub fn parse(form: &Form) -> Result<Filter> {
        let ids = |name| form.list(name).iter().map(|item| id_of(item)).collect();
        let filter = Filter {
            enabled_rules: ids("enabledRules"),
            enabled_categories: ids("enabledCategories"),
            disabled_rules: ids("disabledRules"),
            disabled_categories: ids("disabledCategories"),
            enabled_only: matches!(form.get("enabledOnly"), Some("true" | "yes")),
        };
        if !filter.enabled_only {
            Ok(filter)
        } else if !filter.disabled_rules.is_empty() || !filter.disabled_categories.is_empty() {
            Err(Error::bad_request("'enabledOnly' cannot go with disabled rules or categories"))
        } else if filter.enabled_rules.is_empty() && filter.enabled_categories.is_empty() {
            Err(Error::bad_request("'enabledOnly' needs 'enabledRules' or 'enabledCategories'"))
        } else {
            Ok(filter)
        }
    }

    /// What is said of a rule counts for more than what is said of its category.
    pub fn passes(&self, rule: &Rule) -> bool {
        let in_category = |ids: &[String]| ids.iter().any(|id| id == rule.category.id);
        if rule.is_among(&self.disabled_rules) {
            false
        } else if rule.is_among(&self.enabled_rules) {
            true
        } else if self.enabled_only {
            in_category(&self.enabled_categories)
        } else {
            !in_category(&self.disabled_categories)
        }
    }
}
