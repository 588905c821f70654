//! From a pattern to its machine, against `regex`.

use ooo_analysis::{Answer, Machine, Pattern};
use regex::bytes::{Regex, RegexBuilder};
use support::dice::Dice;
use support::families::sequences;

fn accepts(machine: &Machine, word: &[u8]) -> bool {
    machine.evaluate(word) == Some(Answer(1))
}

fn bytewise(pattern: &str) -> Regex {
    RegexBuilder::new(pattern).unicode(false).build().unwrap()
}

#[test]
fn bytes_spell_characters_where_unicode_is_on_and_are_themselves_elsewhere() {
    let cases: [(&[u8], &str); 14] = [
        (b"(?u)a\xC3\xA9", "(?u)aé"),
        (b"(?u)\xC3\xA9+", "(?u)é+"),
        (b"\xC3\xA9+", r"\xC3\xA9+"),
        (b"(?iu)\xC3\xA9", "(?iu)é"),
        (b"(?u)[^\xC3\xA9]", "(?u)[^é]"),
        (b"(?u)[\xC3\x89-\xC3\xA9]", "(?u)[É-é]"),
        (b"(?u)[\\x{100}-\xE4\xB8\x80]", r"(?u)[\x{100}-一]"),
        (b"(?u)\\xE9", "(?u)é"),
        (b"(?u:\xC3\xA9?)\xC3\xA9?", r"(?u:é?)\xC3\xA9?"),
        (b"(\xFF(?u)\xC3\xA9|\xC3\x89+)\xFF", r"(\xFF(?u)é|É+)\xFF"),
        (b"(?u)\xC3\xA9(?-u)[\xE4\xB8\x80-\xFF]", r"(?u)é(?-u)[\x80-\xFF]"),
        (b"(?u)(?<\xC3\xA9>a)(?-u:\\\xFF)", r"a\xFF"),
        (b"[(?u)]\xC3\xA9|\\(?u\\)\xFF|\xA9", r"[(?u)]\xC3\xA9|\(?u\)\xFF|\xA9"),
        (b"(?xu) \xC3\xA9 # \xC3\x89 (?-u)\n \xC3\xA9", "(?u)éé"),
    ];
    let pieces: [&[u8]; 9] = [
        b"a",
        b"u",
        b"\xFF",
        b"\xC3",
        b"\xA9",
        b"\x89",
        "é".as_bytes(),
        "一".as_bytes(),
        "Ã©".as_bytes(),
    ];
    for (bytes, text) in cases {
        let machine = Pattern::try_from_bytes(bytes).unwrap().machine().unwrap();
        assert_eq!(Pattern::from_bytes(bytes).machine().unwrap(), machine);
        let regex = bytewise(&format!("^(?:{text})$"));
        let mut matches = 0;
        for choice in (0..=4).flat_map(|len| sequences(pieces.len(), len)) {
            let word: Vec<u8> = choice.iter().flat_map(|&piece| pieces[piece]).copied().collect();
            assert_eq!(accepts(&machine, &word), regex.is_match(&word), "{text} on {word:?}");
            matches += usize::from(regex.is_match(&word));
        }
        assert!(matches > 0, "no word matches {text}");
    }
}

#[test]
fn a_byte_that_is_not_utf8_is_refused_where_unicode_is_on() {
    let cases: [(&[u8], &str); 6] = [
        (b"(?u)caf\xE9", r"\xE9"),
        (b"(?u)\xC3\xA9\xA9", r"\xA9"),
        (b"(?u:\xC3)\xA9", r"\xC3"),
        (b"\xC3(?u)\xA9", r"\xA9"),
        (b"(?u)[a-\xFF]", r"\xFF"),
        (b"(?u)\\\xED\xA0\x80", r"\xED"),
    ];
    for (bytes, culprit) in cases {
        let message = Pattern::try_from_bytes(bytes).unwrap_err().to_string();
        assert!(message.contains(&format!("not UTF-8; write `(?-u:{culprit})`")), "{message}");
        assert!(Pattern::from_bytes(bytes).machine().is_err());
    }
}

#[test]
fn a_search_for_1400_keywords_may_ignore_case() {
    let mut dice = Dice::seeded(6);
    let letters: Vec<char> = ('a'..='z').collect();
    let keywords: Vec<String> =
        (0..1400).map(|_| (0..10).map(|_| dice.pick(&letters)).collect()).collect();
    let text = format!("(?i){}", keywords.join("|"));
    let pattern = Pattern { search: true, ..Pattern::from_bytes(text.as_bytes()) };
    let machine = pattern.machine().unwrap();

    for (keyword, other) in keywords.iter().zip(&keywords[1..]) {
        for len in [9, 10] {
            let word = format!("{}{}.", &other[..dice.below(10)], keyword[..len].to_uppercase());
            let lowercase = word.to_lowercase();
            let expected = keywords.iter().any(|keyword| lowercase.contains(keyword));
            assert_eq!(accepts(&machine, word.as_bytes()), expected, "{word}");
        }
    }
}
