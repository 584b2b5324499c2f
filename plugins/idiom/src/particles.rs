//! The small words that idioms differ in, as against the key words that carry their meaning.

use gramd_plugin::{Model, WordId};

const ARTICLES: &str = "a an the";
const OTHER_PARTICLES: &str = "about across after against along around as at away back before \
    behind between by down during for from in into of off on onto out over since than that \
    through to towards under until up upon with within without";
/// Verbs that mean little beside their object, which decides among them: "make a mistake".
const LIGHT_VERBS: &str = "do give have make take";
/// In other languages, the commonest words stand in for a list.
const COMMONEST: usize = 40;

pub struct Particles {
    pub all: Vec<WordId>,
    articles: Vec<WordId>,
    pub light_verbs: Vec<WordId>,
}

impl Particles {
    pub fn of(model: Model) -> Self {
        if model.language() != "en" {
            let is_word = |&word: &WordId| model.key(word).starts_with(char::is_alphabetic);
            let all = model.vocabulary().filter(is_word).take(COMMONEST).collect();
            return Particles { all, articles: Vec::new(), light_verbs: Vec::new() };
        }
        let ids = |words: &str| -> Vec<WordId> {
            words.split_whitespace().filter_map(|word| model.id(word)).collect()
        };
        let articles = ids(ARTICLES);
        let all = [&articles[..], &ids(OTHER_PARTICLES)].concat();
        Particles { all, articles, light_verbs: ids(LIGHT_VERBS) }
    }

    pub fn has(&self, word: WordId) -> bool {
        self.all.contains(&word)
    }

    pub fn is_article(&self, word: WordId) -> bool {
        self.articles.contains(&word)
    }
}
