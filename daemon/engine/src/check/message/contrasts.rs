//! What tells apart the words that people take for one another.

/// Each line is a group. A member is a word, or its forms with slashes between them, and what it is for.
const GROUPS: &str = include_str!("contrasts.txt");

/// Says what each of the two is for, if they are of one group.
pub(super) fn explain(old: &str, new: &str) -> Option<String> {
    GROUPS.lines().filter(|line| !line.starts_with('#')).find_map(|group| {
        let member = |key: &str| {
            let mut members = group.split("; ").filter_map(|member| member.split_once(": "));
            let (forms, use_) = members
                .find(|(forms, _)| forms.split('/').any(|it| it.eq_ignore_ascii_case(key)))?;
            Some((forms.split('/').next()?, use_))
        };
        let ((old, old_use), (new, new_use)) =
            member(old).zip(member(new)).filter(|(a, b)| a != b)?;
        Some(format!("“{new}” {new_use}, and “{old}” {old_use}."))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_group_has_members_to_tell_apart() {
        for group in GROUPS.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            let first_forms = group.split("; ").filter_map(|it| it.split([':', '/']).next());
            let words: Vec<_> = first_forms.collect();
            assert!(words.len() > 1, "{group}");
            assert!(words.windows(2).all(|pair| explain(pair[0], pair[1]).is_some()), "{group}");
        }
    }
}
