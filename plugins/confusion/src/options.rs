//! The user's own sets, from the plugin's option `sets`.

use gramd_plugin::{LogProb, Settings};

use crate::sets::{Handling, Sets};

/// Higher than that of any bundled set, since someone has seen this slip often enough to write it down.
const LIKELIHOOD: LogProb = -0.5;

pub fn user_sets(settings: Settings) -> Result<Sets, String> {
    if settings.option("sets").is_some() {
        return Err(r#"confusion sets must be a list, such as [["pod", "pot"]]"#.to_owned());
    }
    let mut sets = Sets::default();
    for (number, path) in (1..).zip(settings.items("sets")) {
        let fault = |problem| format!("confusion set {number} {problem}");
        let mut members = settings.strings(&path);
        members.extend(settings.strings(&format!("{path}.words")));
        if members.len() < 2 {
            return Err(fault(
                r#"needs at least two words, as in ["pod", "pot"] or { words = ["pod", "pot"] }"#,
            ));
        }
        if !members.iter().all(|member| member.trim_start().starts_with(char::is_alphabetic)) {
            return Err(fault("has a member that does not begin with a letter"));
        }
        let judged = settings.option(&format!("{path}.judge")).map_or(Ok(true), str::parse);
        let handling = Handling {
            likelihood: LIKELIHOOD,
            message: settings.option(&format!("{path}.message")).unwrap_or_default().to_owned(),
            judged: judged.map_err(|_| fault("has a `judge` that is neither true nor false"))?,
        };
        if handling.judged {
            sets.add(&members, &handling);
        } else {
            members[1..]
                .iter()
                .for_each(|written| sets.add_one_way(written, &members[..1], &handling));
        }
    }
    Ok(sets)
}
