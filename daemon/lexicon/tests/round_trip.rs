use gramd_lexicon::*;

const SOURCE: &str = "[words]
colour\t\t1\t21\t10
color\t\t1\t11\t10
github\tGitHub\t800\t6\t0
paris\tT\t800\t4\t35
quick\t\t80\t1\t10\t10=ly
quickly\t\t400\t1\t10\t7=--
saw\t\t11\t1\t10\t\t0= 1=s
saws\t\t2\t1\t35
sea\t\t1\t1\t10
see\t\t4\t1\t10\t\t2= 3=s 4=--aw 5=n
seen\t\t20\t1\t10
teh\t\t0\t40\t0
[homophones]
sea\tsee
[variants]
colour\tcolor
[synonyms]
see\ttake in\twatch
see\twatch\tvisit
";

const VOCABULARY: [&str; 14] = [
    "<unk>", "see", "saw", "seen", "saws", "sea", "quick", "quickly", "color", "colour", "github",
    "paris", "teh", "paris's",
];

fn find(key: &str) -> Option<u32> {
    VOCABULARY.iter().position(|&word| word == key).map(|id| id as u32)
}

fn id(key: &str) -> u32 {
    find(key).unwrap()
}

fn compiled() -> Vec<u8> {
    compile(SOURCE, find, VOCABULARY.len()).unwrap()
}

#[test]
fn a_form_leads_to_the_inflections_of_each_of_its_lemmas() {
    let bytes = compiled();
    let lexicon = Lexicon::new(&bytes).unwrap();
    let forms = |key| lexicon.forms(id(key)).collect::<Vec<_>>();
    assert_eq!(
        forms("saw"),
        [(id("see"), TAG_VERB), (id("seen"), TAG_VERB_PARTICIPLE), (id("saws"), TAG_NOUN_PLURAL)]
    );
    assert_eq!(forms("saws"), [(id("saw"), TAG_NOUN)]);
}

#[test]
fn relations_stay_apart() {
    let bytes = compiled();
    let lexicon = Lexicon::new(&bytes).unwrap();
    assert!(lexicon.derived(id("quickly")).eq([(id("quick"), TAG_ADJECTIVE)]));
    assert!(lexicon.homophones(id("see")).eq([id("sea")]));
    assert!(lexicon.variants(id("color")).eq([id("colour")]));
    assert!(lexicon.synonyms(id("see")).eq(["take in", "watch", "visit"]));
    assert_eq!(lexicon.variants(id("see")).count(), 0);
}

#[test]
fn names_keep_their_capitals_also_as_possessives() {
    let bytes = compiled();
    let lexicon = Lexicon::new(&bytes).unwrap();
    let spellings = ["github", "paris", "paris's", "sea"].map(|key| lexicon.spelling(id(key)));
    assert_eq!(spellings, [Some("GitHub"), Some("Paris"), Some("Paris's"), None]);
    assert_eq!(
        lexicon.entry(id("paris's")),
        Entry { tags: TAG_POSSESSIVE, flags: WORD_NAME, rarity: 35 }
    );
}

#[test]
fn a_misspelling_is_flagged_and_asks_for_no_id() {
    let bytes = compiled();
    let entry = Lexicon::new(&bytes).unwrap().entry(id("teh"));
    assert_eq!((entry.flags, entry.is_known()), (WORD_MISSPELLING, false));
    assert_eq!(words(SOURCE).last(), Some("seen"));
}

#[test]
fn ids_beyond_the_vocabulary_are_unknown_words() {
    let bytes = compiled();
    let lexicon = Lexicon::new(&bytes).unwrap();
    for id in [VOCABULARY.len() as u32, u32::MAX] {
        assert_eq!((lexicon.entry(id), lexicon.forms(id).count()), (Entry::default(), 0));
    }
}

#[test]
fn faults_are_named() {
    for source in ["\nsee\t\tx\t1\t10", "\nsee\t\t4\t1\t10\t2=----", "\n[other]"] {
        assert!(
            matches!(compile(source, find, 14), Err(Error::Syntax { line: 2, .. })),
            "{source}"
        );
    }
    let bytes = compiled();
    assert_eq!(Lexicon::new(&bytes[1..]).err(), Some(Error::Foreign));
    for length in 8..bytes.len() {
        assert_eq!(Lexicon::new(&bytes[..length]).err(), Some(Error::Truncated));
    }
}
