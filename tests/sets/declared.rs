//! `patterns!`. Its errors are in tests/ui, and its hygiene is in tests/interface.

use std::collections::HashSet;

use ooo_runtime::{Error, Match, PatternSet, patterns};

use crate::common::{bytewise, ends};

patterns! {
    /// Has documentation, and a derive of its own.
    #[derive(Default, Debug)]
    pub enum Secret {
        AwsKey = br"AKIA[0-9A-Z]{16}",
        #[default]
        PrivateKey = br"(?s)BEGIN KEY.*END KEY",
        r#Token = br"\btok_\w+;",
    }
}

fn found<Id>(set: &PatternSet<Id>, word: &[u8]) -> Vec<(Id, u64)> {
    let mut scan = set.scan();
    scan.push_slice(1, &word[1..]).and(scan.push_slice(0, &word[..1])).unwrap();
    scan.take_matches().map(|Match { pattern, end, .. }| (pattern, end)).collect()
}

#[test]
fn a_match_names_its_variant() {
    let set: &'static PatternSet<Secret> = Secret::set();
    let word = b"BEGIN KEY tok_a; AKIA0123456789ABCDEF END KEY";
    assert_eq!(
        found(set, word),
        [(Secret::Token, 16), (Secret::AwsKey, 37), (Secret::PrivateKey, 45)]
    );
    assert!(std::ptr::eq(set, Secret::set()));
}

#[test]
fn the_enum_has_what_the_enums_of_a_machine_have() {
    assert_eq!(Secret::ALL, [Secret::AwsKey, Secret::PrivateKey, Secret::Token]);
    assert_eq!(Secret::ALL.map(|secret| secret as usize), [0, 1, 2]);
    assert!(Secret::ALL.is_sorted() && HashSet::from(Secret::ALL).len() == 3);
    assert_eq!(format!("{:>7} {:?}", Secret::Token, Secret::default()), "  Token PrivateKey");
}

#[test]
fn a_string_has_unicode_on_and_a_byte_string_has_it_off() {
    patterns! { enum Rule { Character = "^.", Byte = b"^.", Tail = b"\xA9", Decoded = b"(?u)\xC3\xA9" } }
    let expected = [(Rule::Byte, 1), (Rule::Character, 2), (Rule::Tail, 2), (Rule::Decoded, 2)];
    assert_eq!(found(Rule::set(), "é".as_bytes()), expected);
}

#[test]
fn options_hold_where_their_conditions_do() {
    patterns! {
        #[cfg(any())]
        enum Once { Mistaken = "(" }

        #[cfg_attr(test, ooo(once))]
        enum Once { A = "a" }

        #[ooo(match_limit = 2)]
        #[cfg_attr(any(), ooo(once))]
        enum Limited { A = "a" }
    }
    assert_eq!(found(Once::set(), b"baa"), [(Once::A, 2)]);
    assert_eq!(found(Limited::set(), b"baa"), [(Limited::A, 2), (Limited::A, 3)]);
    let refused = Limited::set().scan().push_slice(0, b"aaa");
    assert!(matches!(refused, Err(Error::TooManyMatches { limit: 2, .. })));
}

#[test]
fn names_patterns_options_and_whole_items_can_be_fragments() {
    macro_rules! declare {
        ($visible:vis $name:ident, $option:meta, $limit:expr, $($variant:ident: $pattern:expr),*; $item:item) => {
            patterns! {
                #[ooo($option, match_limit = $limit)]
                $visible enum $name { $($variant = $pattern),* }
                $item
            }
        };
    }
    declare!(pub(crate) First, once, 1, A: "a", B: b"b"; enum Second { C = "c" });
    assert_eq!(found(First::set(), b"baa"), [(First::B, 1), (First::A, 2)]);
    assert_eq!(found(Second::set(), b"ac"), [(Second::C, 2)]);
}

#[test]
fn there_may_be_more_variants_than_a_byte_can_number() {
    macro_rules! declare {
        ($($name:ident)*) => { patterns! { enum Many { $($name = "^-",)* Last = "z" } } };
    }
    declare! {
        Aa Ab Ac Ad Ae Af Ag Ah Ai Aj Ak Al Am An Ao Ap Aq Ar As At Au Av Aw Ax Ay Az
        Ba Bb Bc Bd Be Bf Bg Bh Bi Bj Bk Bl Bm Bn Bo Bp Bq Br Bs Bt Bu Bv Bw Bx By Bz
        Ca Cb Cc Cd Ce Cf Cg Ch Ci Cj Ck Cl Cm Cn Co Cp Cq Cr Cs Ct Cu Cv Cw Cx Cy Cz
        Da Db Dc Dd De Df Dg Dh Di Dj Dk Dl Dm Dn Do Dp Dq Dr Ds Dt Du Dv Dw Dx Dy Dz
        Ea Eb Ec Ed Ee Ef Eg Eh Ei Ej Ek El Em En Eo Ep Eq Er Es Et Eu Ev Ew Ex Ey Ez
        Fa Fb Fc Fd Fe Ff Fg Fh Fi Fj Fk Fl Fm Fn Fo Fp Fq Fr Fs Ft Fu Fv Fw Fx Fy Fz
        Ga Gb Gc Gd Ge Gf Gg Gh Gi Gj Gk Gl Gm Gn Go Gp Gq Gr Gs Gt Gu Gv Gw Gx Gy Gz
        Ha Hb Hc Hd He Hf Hg Hh Hi Hj Hk Hl Hm Hn Ho Hp Hq Hr Hs Ht Hu Hv Hw Hx Hy Hz
        Ia Ib Ic Id Ie If Ig Ih Ii Ij Ik Il Im In Io Ip Iq Ir Is It Iu Iv Iw Ix Iy Iz
        Ja Jb Jc Jd Je Jf Jg Jh Ji Jj Jk Jl Jm Jn Jo Jp Jq Jr Js Jt Ju Jv Jw Jx Jy Jz
    }
    assert_eq!((Many::Last as usize, Many::Last.to_string()), (260, "Last".into()));
    assert_eq!(found(Many::set(), b"az"), [(Many::Last, 2)]);
}

#[test]
fn the_macro_and_the_builder_make_the_same_set() {
    let patterns = ["AKIA[0-9A-Z]{16}", "(?s)BEGIN KEY.*END KEY", r"\btok_\w+;"];
    let built = bytewise().build(patterns).unwrap();
    assert_eq!(Secret::set().to_bytes(), built.to_bytes());

    let mut declared = Secret::set().scan();
    declared.push_slice(4, b"a;").unwrap();
    let mut scan = built.scan();
    scan.restore(&declared.to_bytes()).and(scan.push_slice(0, b"tok_")).unwrap();
    assert_eq!(ends(&mut scan), [6]);
}
