//! Scores text by the language model, token by token and with each sentence on its own.

use std::sync::Arc;

use gramd_llama::{LanguageModel, Node, Start, TooLong, Tree};
use gramd_prose::{Document, Format};
use gramd_protocol::{Answer, InputError, Score, WordScore};

use crate::Watch;

/// The most tokens in one input, which take a few seconds.
const MOST_TOKENS: usize = 2000;
/// Inputs are read together up to this many bytes, which is faster, and more so if they begin alike.
const SHARED_BYTES: usize = 4000;

pub(super) struct Job<'a> {
    pub model: Arc<LanguageModel>,
    pub format: Format,
    pub per_word: bool,
    pub watch: Option<&'a dyn Watch>,
}

impl Job<'_> {
    pub fn answers(&self, mut inputs: &[String]) -> Vec<Answer> {
        let mut answers = Vec::new();
        while !inputs.is_empty() {
            self.watch.inspect(|watch| watch.stop_if_cancelled());
            let mut bytes = 0;
            let fits = |input: &&String| {
                bytes += input.len();
                bytes <= SHARED_BYTES
            };
            let together;
            (together, inputs) = inputs.split_at(inputs.iter().take_while(fits).count().max(1));
            answers.extend(self.read(together));
        }
        answers
    }

    fn read(&self, inputs: &[String]) -> Vec<Answer> {
        let mut tree = Tree::new(Arc::clone(&self.model));
        let plan = |input: &String| {
            let document = gramd_prose::parse(input, self.format);
            match document.tokens.len() {
                0..=MOST_TOKENS => steps(&mut tree, &document).map_err(|error| error.to_string()),
                _ => {
                    Err(format!("the language model scores at most {MOST_TOKENS} words and marks"))
                }
            }
        };
        let plans: Vec<_> = inputs.iter().map(plan).collect();
        let all: Vec<_> = plans.iter().flatten().flatten().map(|step| step.nodes[1]).collect();
        // If that is too much, each input finds it out below.
        let _ = tree.scores(&all);
        let answer = |(input, plan): (&String, Result<Vec<Step>, String>)| {
            let mut answer = Answer { input: input.clone(), ..Answer::default() };
            match plan.and_then(|steps| self.sum(&mut tree, steps).map_err(|it| it.to_string())) {
                Ok(score) => answer.results.extend(score.into_row(input)),
                Err(cause) => {
                    let message = format!("{cause}; name a smoothing to score it by the n-grams");
                    answer.error = Some(InputError { message, start: 0, end: input.len() });
                }
            }
            answer
        };
        inputs.iter().zip(plans).map(answer).collect()
    }

    fn sum(&self, tree: &mut Tree, steps: Vec<Step>) -> Result<Score, TooLong> {
        let scores = tree.scores(&Vec::from_iter(steps.iter().flat_map(|step| step.nodes)))?;
        let mut total = Score { tokens: steps.len(), language_model: true, ..Score::default() };
        for (Step { token, .. }, [before, after]) in steps.into_iter().zip(scores.as_chunks().0) {
            let log10_probability = f64::from(after - before);
            total.log10_probability += log10_probability;
            if self.per_word {
                total.words.push(WordScore { token, log10_probability, order: 0, unknown: false });
            }
        }
        Ok(total)
    }
}

struct Step {
    token: String,
    /// The sentence before the token, and with it.
    nodes: [Node; 2],
}

fn steps(tree: &mut Tree, document: &Document) -> Result<Vec<Step>, TooLong> {
    let mut steps = Vec::new();
    for sentence in &document.sentences {
        let mut node = tree.start(Start::Sentence)?;
        for (place, token) in document.tokens_of(sentence).iter().enumerate() {
            let space = if place == 0 || token.space_before { " " } else { "" };
            let (before, token) = (node, document.text(token).to_owned());
            node = tree.extend(node, &format!("{space}{token}"), usize::MAX)?;
            steps.push(Step { token, nodes: [before, node] });
        }
    }
    Ok(steps)
}
