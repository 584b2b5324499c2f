use gramd_plugin::{Check, Edit, Edits, Sentence};

/// Corrects "irregardless".
struct Irregardless;

impl Check for Irregardless {
    const NAME: &str = "my-plugin";

    fn check(&self, sentence: &Sentence, edits: &mut Edits) {
        for word in sentence.words() {
            if word.key() == "irregardless" {
                let edit = Edit::replace(word, "regardless").message("Write \"regardless\".");
                // `edits.propose(edit)` would let gramd decide from the context.
                edits.report(edit, 1.0);
            }
        }
    }
}

gramd_plugin::plugin! { name: "my-plugin", checks: [Irregardless] }
