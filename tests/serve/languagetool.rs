//! LanguageTool's API.

use serde_json::{Value, json};

use super::server::Server;
use crate::support::{Fixture, Home, assert_contains};

const GERMAN: &str = "Die Datei konnte nicht geöffnet werden, weil sie schon von einem anderen \
    Programm benutzt wird.";

/// Checks as `en-US` unless `fields` name a language.
fn check(server: &Server, fields: &[(&str, &str)]) -> Value {
    server.post("/v2/check", &[&[("language", "en-US")], fields].concat()).json()
}

/// The text with each match's first replacement, put in as a client would.
fn corrected(text: &str, answer: &Value) -> String {
    let mut units: Vec<u16> = text.encode_utf16().collect();
    for found in answer["matches"].as_array().unwrap().iter().rev() {
        let [offset, length] = ["offset", "length"].map(|it| found[it].as_u64().unwrap() as usize);
        let replacement = found["replacements"][0]["value"].as_str().unwrap();
        units.splice(offset..offset + length, replacement.encode_utf16());
    }
    String::from_utf16(&units).unwrap()
}

#[test]
fn a_match_has_every_field_that_clients_read() {
    let home = Home::new();
    let server = Server::start(&home, &[]);
    let text = "This is the first sentence of the text.\n🦊🦊 Open teh file.";
    let mut answer = check(&server, &[("text", text), ("useragent", "test"), ("mode", "all")]);
    assert_eq!(answer["software"]["apiVersion"], 1);
    assert_eq!(answer["warnings"], json!({ "incompleteResults": false }));
    assert_eq!(answer["language"]["name"], "English (US)");
    assert_eq!(answer["sentenceRanges"], json!([[0, 39], [45, 59]]));
    assert_eq!(answer["extendedSentenceRanges"][1]["detectedLanguages"][0]["language"], "en");

    let found = answer["matches"][0].as_object_mut().unwrap();
    assert!(found.remove("message").unwrap().as_str().unwrap().contains("the"));
    assert_eq!(found.remove("replacements").unwrap()[0], json!({ "value": "the" }));
    let expected = json!([{
        "shortMessage": "Possible Typo",
        "offset": 50,
        "length": 3,
        "sentence": "Open teh file.",
        "context": { "text": "...the first sentence of the text. 🦊🦊 Open teh file.", "offset": 45, "length": 3 },
        "type": { "typeName": "UnknownWord" },
        "rule": {
            "id": "MORFOLOGIK_RULE_EN_US",
            "description": "Possible spelling mistake",
            "issueType": "misspelling",
            "category": { "id": "TYPOS", "name": "Possible Typo" },
        },
        "ignoreForIncompleteSentence": false,
        "contextForSureMatch": 0,
    }]);
    assert_eq!(answer["matches"], expected);
}

#[test]
fn parameters_may_come_in_the_query_string() {
    let home = Home::new();
    let server = Server::start(&home, &[]);
    let answer = server.get("/v2/check?language=en&text=Open+teh+file.").json();
    assert_eq!(corrected("Open teh file.", &answer), "Open the file.");
    assert_eq!(
        server.post("/v2/check?language=auto", &[("text", "")]).json()["matches"],
        json!([])
    );
}

#[test]
fn offsets_in_annotated_text_include_the_markup() {
    let home = Home::new();
    let server = Server::start(&home, &[]);
    let data = json!({ "annotation": [
        { "markup": "<p title='🦊 teh'>" }, { "text": "Open " }, { "markup": "<b>" }, { "text": "teh" },
        { "markup": "</b>" }, { "text": " file with the" }, { "markup": "<hr>", "interpretAs": "\n\n" },
        { "text": "the end. Close the " }, { "markup": "<i>" }, { "text": "the file." },
    ]});
    let html = "<p title='🦊 teh'>Open <b>teh</b> file with the<hr>the end. Close the <i>the file.";
    let fixed = corrected(html, &check(&server, &[("data", &data.to_string())]));
    assert!(
        fixed.starts_with("<p title='🦊 teh'>Open <b>the</b> file with the<hr>the end."),
        "{fixed}"
    );
    assert!(
        fixed.contains("<i>") && fixed.replace("<i>", "").ends_with("Close the file."),
        "{fixed}"
    );

    let data = json!({ "text": "Open teh file.", "metaData": { "FullName": "A" } }).to_string();
    assert_eq!(corrected("Open teh file.", &check(&server, &[("data", &data)])), "Open the file.");
}

#[test]
fn rules_and_categories_filter_the_matches() {
    let home = Home::new();
    let server = Server::start(&home, &[]);
    let rules = |fields: &[(&str, &str)]| -> Vec<String> {
        let text = [("text", "You will recieve a reply. Open the the file.")];
        let answer = check(&server, &[&text, fields].concat());
        let matches = answer["matches"].as_array().unwrap().iter();
        matches.map(|it| it["rule"]["id"].as_str().unwrap().to_owned()).collect()
    };
    let all = rules(&[]);
    let [spelling, doubled] = [&all[0], &all[1]].map(String::as_str);
    assert_eq!(rules(&[("disabledRules", &format!("WHITESPACE_RULE, {doubled}"))]), [spelling]);
    assert_eq!(rules(&[("disabledRules", "MORFOLOGIK_RULE_EN_GB")]), [doubled]);
    assert_eq!(rules(&[("disabledRules", "spell")]), [doubled]);
    assert_eq!(rules(&[("disabledCategories", "TYPOS")]), [doubled]);
    assert_eq!(rules(&[("disabledCategories", "TYPOS"), ("enabledRules", spelling)]), all);
    assert_eq!(rules(&[("enabledRules", doubled)]), all);
    assert_eq!(rules(&[("enabledRules", doubled), ("enabledOnly", "true")]), [doubled]);
    assert_eq!(rules(&[("enabledCategories", "TYPOS"), ("enabledOnly", "yes")]), [spelling]);
}

#[test]
fn level_and_variant_decide_what_is_reported() {
    let home = Home::new();
    let server = Server::start(&home, &[]);
    let count =
        |fields: &[(&str, &str)]| check(&server, fields)["matches"].as_array().unwrap().len();
    let coined = ("text", "The zqxvorbling is in the box.");
    assert_eq!([count(&[coined]), count(&[coined, ("level", "picky")])], [0, 1]);

    let british = ("text", "You can change the colour of the text.");
    let auto = ("language", "auto");
    assert_eq!(count(&[british]), 1);
    assert_eq!(count(&[british, ("language", "en-GB")]), 0);
    assert_eq!(count(&[british, auto]), 0);
    assert_eq!(count(&[british, auto, ("preferredVariants", "de-DE,en-US")]), 1);
    let canadian = ("text", "You can organize the colour of the text.");
    let counts = ["en-CA", "en-AU", "en-GB"].map(|code| count(&[canadian, ("language", code)]));
    assert_eq!(counts, [0, 1, 0]);
    assert_eq!(count(&[("text", "You can change the color."), ("language", "en-CA")]), 1);
}

#[test]
fn a_text_in_another_language_is_named_and_not_called_clean() {
    let home = Home::new();
    let server = Server::start(&home, &[]);
    let answer = check(&server, &[("text", GERMAN), ("language", "auto")]);
    assert_eq!((&answer["language"]["code"], &answer["matches"]), (&"de".into(), &json!([])));
    assert_eq!(answer["warnings"]["incompleteResults"], true);
    assert!(answer["warnings"]["incompleteResultsReason"].as_str().unwrap().contains("German"));
    let answer = check(&server, &[("text", "Open the file."), ("language", "auto")]);
    assert_eq!(answer["language"]["detectedLanguage"]["code"], "en-US");
}

#[test]
fn the_language_that_auto_answers_with_can_be_asked_for() {
    let home = Home::new();
    let server = Server::start(&home, &[]);
    let detected = check(&server, &[("text", GERMAN), ("language", "auto")])["language"].take();
    for code in [detected["code"].as_str().unwrap(), "de-AT"] {
        for text in [GERMAN, "Die Adresse"] {
            let answer = check(&server, &[("text", text), ("language", code), ("level", "picky")]);
            assert_eq!(
                (&answer["language"]["code"], &answer["matches"]),
                (&"de".into(), &json!([]))
            );
            assert_contains(
                answer["warnings"]["incompleteResultsReason"].as_str().unwrap(),
                "German",
            );
        }
    }
    // The client learns that it should switch back.
    let answer = check(&server, &[("text", "Open the file."), ("language", "de")]);
    assert_eq!(answer["language"]["detectedLanguage"]["code"], "en");
    assert_eq!(answer["warnings"]["incompleteResults"], true);
}

#[test]
fn every_language_that_can_be_detected_has_a_name_and_is_taken() {
    let home = Home::new();
    let server = Server::start(&home, &[]);
    let manual = include_str!("../../docs/languages.md");
    let table =
        manual.split_once("| script | languages |").unwrap().1.split("\n\n").next().unwrap();
    let codes: Vec<_> = table.split('`').skip(1).step_by(2).collect();
    assert!(codes.len() > 50);
    for code in codes {
        assert_ne!(check(&server, &[("text", ""), ("language", code)])["language"]["name"], code);
    }
}

#[test]
fn a_multilingual_request_may_prefer_variants() {
    let home = Home::new();
    let server = Server::start(&home, &[]);
    let text = "You can change the colour of the text.";
    let fixed = |language, variants| {
        let fields =
            [("multilingual", "true"), ("language", language), ("preferredVariants", variants)];
        corrected(text, &check(&server, &[&[("text", text)], &fields[..]].concat()))
    };
    assert_contains(&fixed("de-DE", "de-DE,en-US"), "color ");
    assert_eq!(fixed("de-DE", "de-DE,en-GB"), text);
    assert_eq!(fixed("en-GB", "en-US"), text);
}

#[test]
fn the_two_requests_of_an_add_on_give_each_match_once() {
    let home = Home::new();
    let server = Server::start(&home, &[]);
    let counts = ["allButTextLevelOnly", "textLevelOnly"].map(|mode| {
        let answer = check(&server, &[("text", "Open teh file."), ("mode", mode)]);
        answer["matches"].as_array().unwrap().len()
    });
    assert_eq!(counts, [1, 0]);
}

#[test]
fn the_configuration_lists_each_bundled_check_under_a_category_of_its_own_kind() {
    let home = Home::new();
    let server = Server::start(&home, &[]);
    let rules = || server.post("/v2/configinfo", &[("language", "en-US")]).json()["rules"].take();
    let all = rules();
    let all = all.as_array().unwrap();
    for rule in all {
        assert!(rule.as_object().unwrap().values().all(Value::is_string), "{rule}");
        assert_ne!(rule["categoryId"], "MISC", "{rule}");
    }
    let rule = |id: &str| all.iter().find(|rule| rule["ruleId"] == id).unwrap();
    assert_eq!(rule("WORD_ORDER")["categoryId"], "GRAMMAR");
    assert_eq!(rule("MORFOLOGIK_RULE_EN_US")["isDictionaryBasedSpellingRule"], "yes");

    home.write("gramd.toml", "[checks]\nword-order = false\n");
    assert_eq!(rules().as_array().unwrap().len(), all.len() - 1);
    server.get("/v2/configinfo").assert_error(400, "Missing 'language'");
    server.get("/v2/configinfo?language=tlh").assert_error(400, "en-US");
}

#[test]
fn a_text_of_the_announced_length_is_taken() {
    let home = Home::new();
    let server = Server::start(&home, &["--max-body", "1"]);
    let length =
        server.get("/v2/configinfo?language=en").json()["parameter"]["maxTextLength"].take();
    // LanguageTool's own client posts one zero byte.
    assert_eq!(server.send("POST /v2/maxtextlength", &[], "\0").body, length.to_string());
    let widest = "\u{3000}".repeat(length.as_u64().unwrap() as usize);
    assert!(widest.len() > 300_000);
    assert_eq!(check(&server, &[("text", &widest)])["matches"], json!([]));
    assert_eq!(server.get("/v2/info").json()["software"]["name"], "gramd");
}

#[test]
fn a_language_with_an_index_is_listed_and_checked() {
    let home = Home::new();
    let server = Server::start(&home, &[]);
    let languages = || server.get("/v2/languages").json().as_array().unwrap().clone();
    let american = json!({ "name": "English (US)", "code": "en", "longCode": "en-US" });
    assert_eq!(languages().last(), Some(&american));

    home.write("de.txt", format!("{GERMAN}\n").repeat(20));
    home.run(&["index", "build", "--text", "de.txt", "-o", "de.idx"]).expect(0);
    home.write("gramd.toml", "[languages]\nde = \"de.idx\"\n");
    assert_eq!(
        languages().last(),
        Some(&json!({ "name": "German", "code": "de", "longCode": "de" }))
    );
    assert!(languages().is_sorted_by_key(|it| it["name"].as_str().unwrap().to_owned()));
    let answer = check(&server, &[("text", GERMAN), ("language", "de-DE")]);
    assert_eq!(answer["warnings"]["incompleteResults"], false);
}

#[test]
fn a_failed_plugin_makes_the_results_incomplete() {
    let home = Home::new();
    Fixture::named("culprit").with_fault("segfault").drop_into(&home);
    let server = Server::start(&home, &[]);
    let text = "Take the zorp one. Open teh file.";
    let answer = check(&server, &[("text", text)]);
    assert!(corrected(text, &answer).ends_with("Open the file."));
    assert_eq!(answer["warnings"]["incompleteResults"], true);
    assert!(answer["warnings"]["incompleteResultsReason"].as_str().unwrap().contains("culprit"));
}

#[test]
fn a_bad_request_gets_a_plain_error() {
    let home = Home::new();
    let server = Server::start(&home, &[]);
    for (form, cause) in [
        ("language=en", "Missing 'text' or 'data'"),
        ("text=a", "Missing 'language'"),
        ("language=en&text=a&data={}", "not both"),
        ("language=tlh&text=a", "en-US"),
        ("language=en&text=%FF", "UTF-8"),
        ("language=en&text=a&level=harsh", "harsh"),
        ("language=en&text=a&disabled=X", "disabledRules"),
        ("language=en&text=a&preferredVariants=en-GB", "auto"),
        ("language=en&text=a&enabledOnly=true", "enabledRules"),
        ("language=en&text=a&enabledOnly=true&enabledRules=A&disabledRules=B", "disabled"),
        ("language=en&data=[", "JSON"),
        ("language=en&data={}", "'annotation'"),
        (r#"language=en&data={"annotation":[{"text":"a","markup":"b"}]}"#, "Item 1"),
        (r#"language=en&data={"annotation":[{"text":"a","interpretAs":"b"}]}"#, "interpretAs"),
    ] {
        server.send("POST /v2/check", &[], form).assert_error(400, cause);
    }
    let json = ["Content-Type: application/json"];
    server.send("POST /v2/check", &json, r#"{"text":"a"}"#).assert_error(400, "URL-encoded");
    server.get("/v2/words").assert_error(404, "/v2/words");
    server.send("DELETE /v2/check", &[], "").assert_error(405, "DELETE");
}
