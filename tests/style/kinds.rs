//! What each kind of rule reports, and in which scopes.

use super::{alerts, banning, findings, with_style, write_rule};

#[track_caller]
fn assert_alerts(rule: &str, text: &str, expected: &[&str]) {
    let found = alerts(&with_style(&[("R", rule)]), text);
    assert_eq!(Vec::from_iter(found.iter().map(|it| it.replacen(" T.R", "", 1))), expected);
}

#[test]
fn existence_finds_whole_words_outside_code() {
    let text = "Simply run `simply`, as is\nsimply told. It simplyfies.\n\n```\nsimply\n```\n";
    assert_alerts(&banning("simply"), text, &["2 simply"]);
    assert_alerts(
        "extends: existence\nignorecase: true\ntokens: simply",
        text,
        &["1 Simply", "2 simply"],
    );
    let passive = "extends: existence\nraw: ['\\b(is|was)\\s+']\ntokens: ['\\w+ed', told]\nexceptions: [is red]";
    assert_alerts(
        passive,
        "It is red. It was *closed*, as is\ntold.",
        &["1 was closed", "1 is told"],
    );
    assert_alerts(
        "extends: existence\nnonword: true\ntokens: ['(?<!:[^ ]+?): [A-Z]']",
        "Note: This a:b: C.",
        &["1 : T"],
    );
    assert_alerts(
        &format!("limit: 2\n{}", banning("we")),
        "So we do.\n\nAs we do.\n\nIf we do.",
        &["1 we", "3 we"],
    );
}

#[test]
fn substitution_says_what_to_write() {
    let rule = "extends: substitution\nmessage: \"Use '%s', not '%s'.\"\nignorecase: true\n\
        swap:\n  github: GitHub\n  kill: stop|end\n  within the (\\w+): in the $1";
    let expected = [
        "1 Use 'GitHub', not 'Github'.",
        "1 Use 'stop' or 'end', not 'kill'.",
        "1 Use 'in the day', not 'within the day'.",
    ];
    assert_alerts(rule, "GitHub and Github kill it within the day.", &expected);
}

#[test]
fn occurrence_counts_in_its_scope() {
    let long = "extends: occurrence\nscope: sentence\nmax: 4\ntoken: '\\b\\w+\\b'";
    assert_alerts(long, "This one is short.\nBut `code` this one is longer. So is this.", &["2 5"]);
    let lacking = "extends: occurrence\nscope: raw\nmin: 1\ntoken: '(?m)^# '";
    assert_alerts(lacking, "Some text.\n\n## Below\n", &["1 0"]);
    assert_alerts(lacking, "Some text.\r\n\r\n# Top\r\n", &[]);
}

#[test]
fn repetition_stops_at_the_end_of_a_sentence() {
    let rule = "extends: repetition\nalpha: true\nignorecase: true\ntokens: ['[^\\s.]+']";
    assert_alerts(rule, "Open The\nthe 1 1 file. File it.", &["1 the"]);
}

#[test]
fn consistency_and_conditional_remember_the_document() {
    let either = "extends: consistency\neither:\n  advisor: adviser\n  centre: center";
    assert_alerts(
        either,
        "An advisor at the centre.\n\nThe centre has an adviser.",
        &["3 adviser"],
    );
    let defined = "extends: conditional\nfirst: '\\b[A-Z]{3}\\b'\nsecond: '\\(([A-Z]{3})\\)'\nexceptions: [API]";
    assert_alerts(defined, "Use TLS and the API.\n\nIt is security (TLS).\n\nUse TLS.", &["1 TLS"]);
}

#[test]
fn a_remembered_paragraph_still_depends_on_the_document_and_its_place() {
    let defined = "extends: conditional\nfirst: 'TLS'\nsecond: '\\((TLS)\\)'";
    let home = with_style(&[
        ("Defined", defined),
        ("Top", &format!("scope: heading.h1\n{}", banning("Use"))),
    ]);
    assert_eq!(alerts(&home, "# Use TLS\n"), ["1 T.Top Use", "1 T.Defined TLS"]);
    assert_eq!(alerts(&home, "It is (TLS).\n\n## Use TLS\n"), [""; 0]);
    write_rule(&home, "T/Top", &format!("scope: heading.h2\n{}", banning("Use")));
    assert_eq!(alerts(&home, "It is (TLS).\n\n## Use TLS\n"), ["3 T.Top Use"]);
}

#[test]
fn capitalization_knows_sentences_and_titles() {
    let rule =
        |more: &str| format!("extends: capitalization\nmessage: '%[2]s'\nscope: heading\n{more}");
    let text = "# Run It on Linux With HTTP\n\n# Note: The Acme Cloud way\n\n# the End Of a long-running story\n";
    let sentence = rule("match: $sentence\nindicators: [':']\nexceptions: [Acme Cloud]");
    assert_alerts(
        &sentence,
        text,
        &["1 Run it on Linux with HTTP", "5 The end of a long-running story"],
    );
    let title = ["3 Note: The Acme Cloud Way", "5 The End of a Long-Running Story"];
    assert_alerts(&rule("match: $title\nthreshold: 1"), text, &title);
    assert_alerts(
        &rule("match: $title\nstyle: Chicago\nthreshold: 1"),
        "# Life With Cats\n",
        &["1 Life with Cats"],
    );
    assert_alerts(&rule("match: $upper"), "# OK\n\n# No\n", &["3 NO"]);
}

#[test]
fn sequence_goes_by_parts_of_speech() {
    let verb =
        "extends: sequence\nmessage: '%[2]s'\ntokens:\n  - tag: MD|TO\n  - pattern: ^backup$";
    assert_alerts(verb, "Make a backup.\n\nYou can't say that we should backup it.", &["3 backup"]);
    let gap = "extends: sequence\nmessage: '%s %s %s'\ntokens:\n  - pattern: ^was$\n  - tag: VBN\n    skip: 1";
    assert_alerts(gap, "It wasn't closed.\n\nIt was a good day.", &["1 was n't closed"]);
    let negated =
        "extends: sequence\ntokens:\n  - pattern: ^allows$\n  - tag: NN|PRP\n    negate: true";
    assert_alerts(negated, "It allows you in.\n\nIt allows to run.", &["3 allows"]);
}

#[test]
fn metric_and_readability_measure_the_document() {
    let text = "# Not counted\n\nThe cat sat. The dog ran away.\n\n- Some more words\n";
    assert_alerts(
        "extends: metric\nformula: words / sentences + heading.h1\ncondition: '> 4'",
        text,
        &["1 4.33"],
    );
    let grade = "extends: readability\ngrade: 8\nmetrics: [Flesch-Kincaid]";
    assert_alerts(grade, text, &[]);
    assert_alerts(
        grade,
        "Organizational communication necessitates considerable deliberation.",
        &["1 45.36"],
    );
}

#[test]
fn a_scope_chooses_the_texts() {
    let page = "---\ntitle: x marks\n---\n\n## Two x\n\nAn x in [a link x](u).\n\n- Item x\n\n> Quoted x\n\n\
        | Head x |\n|---|\n| Cell x |\n\n```\nx\n```\n";
    let scopes: [(&str, &[u64]); 13] = [
        ("text", &[2, 5, 7, 7, 9, 11, 13, 15]),
        ("heading.h2", &[5]),
        ("heading.h1", &[]),
        ("heading.rst", &[]),
        ("sentence", &[7, 7]),
        ("link", &[7]),
        ("[list, blockquote]", &[9, 11]),
        ("table.header", &[13]),
        ("table.cell.md", &[15]),
        ("text.frontmatter.title", &[2]),
        ("'~table & ~heading & ~frontmatter'", &[7, 7, 9, 11]),
        ("summary", &[7, 7, 9, 11]),
        ("raw", &[2, 5, 7, 7, 9, 11, 13, 15, 18]),
    ];
    let home = with_style(&[("Comment", &format!("scope: comment\n{}", banning("x")))]);
    for (number, (scope, _)) in scopes.iter().enumerate() {
        write_rule(&home, &format!("T/R{number}"), &format!("scope: {scope}\n{}", banning("x")));
    }
    for page in [page.to_owned(), format!("\u{feff}{}", page.replace('\n', "\r\n"))] {
        let found = findings(&home, "a.md", &page);
        for (number, (scope, lines)) in scopes.iter().enumerate() {
            let own = found.iter().filter(|it| it["kind"] == format!("T.R{number}"));
            assert_eq!(
                Vec::from_iter(own.map(|it| it["line"].as_u64().unwrap())),
                *lines,
                "{scope}"
            );
        }
    }
    let in_code = findings(&home, "a.rs", "// This is where x marks the place.\nfn main() {}\n");
    assert!(in_code.iter().any(|it| it["kind"] == "T.Comment"), "{in_code:?}");
}

#[test]
fn patterns_mean_what_they_do_in_vale() {
    assert_alerts(
        &banning(r"'(a)\1', '[(]\\2', '(b)\2', '(c)\1'"),
        "So aa, bb, cc and bc.",
        &["1 aa", "1 bb", "1 cc"],
    );
    assert_alerts(&banning("'3(?! Jan(?!uary)?)'"), "On 3 January.\n\nAll 3 days.", &["3 3"]);
    assert_alerts("extends: existence\nraw: ['\\d+ %%']", "It is 5 % more.", &["1 5 %"]);
    assert_alerts(&banning(r"'x\w{1,300}z'"), "It is xyz.", &["1 xyz"]);
}

#[test]
fn a_rule_sees_the_emoji_at_the_ends_of_a_block() {
    let home = with_style(&[("Emoji", "extends: existence\nraw: ['[🚀🎉]']")]);
    let text = "# 🚀 Launch 🎉\n\n- 🎉🚀 It 🚀 works. 🎉\n";
    let places = findings(&home, "a.md", text).into_iter().map(|it| {
        let [start, end] = ["start", "end"].map(|key| it[key].as_u64().unwrap() as usize);
        (start, &text[start..end])
    });
    assert_eq!(Vec::from_iter(places), Vec::from_iter(text.match_indices(['🚀', '🎉'])));
}

#[test]
fn a_rule_that_could_never_report_is_named() {
    let rules = [
        ("extends: existence\ntoken: [x]", "it has no `tokens` or `raw`"),
        ("extends: repetition", "it has no `tokens`"),
        ("extends: consistency", "it has no `either`"),
        ("extends: substitution\nswap:\n  x: [y, z]", "each entry of its `swap`"),
        ("extends: existence\nscope: headings\ntokens: [x]", "gramd has no scope headings"),
        ("extends: existence\ntokens: ['(x)\\2']", "the pattern"),
    ];
    let home = with_style(&[]);
    for (number, (rule, _)) in rules.iter().enumerate() {
        write_rule(&home, &format!("T/R{number}"), rule);
    }
    let run = home.check("An x.", &[]).expect(0);
    for (number, (_, reason)) in rules.iter().enumerate() {
        assert!(run.stderr.contains(&format!("T.R{number} does not run: {reason}")), "{run:#?}");
    }
}
