//! The replies that the page gets, without a browser.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use fgj_playground::{Clock, Session};
use serde_json::{Value, json};

const STANDING_STILL: Clock = || Duration::ZERO;

fn ask(session: &mut Session, source: &str, query: Value) -> Value {
    let request = json!({ "program": { "source": source, "strict": false }, "query": query });
    serde_json::from_str(&session.reply(request.to_string().as_bytes()).unwrap()).unwrap()
}

#[test]
fn places_count_utf16_code_units() {
    let source = "/* ö😀 */ class A { me() { return this; } }";
    let at = source[..source.find("me").unwrap()].encode_utf16().count();
    let session = &mut Session::new(STANDING_STILL);
    let overview = &ask(session, source, json!({ "ask": "overview" }))["answer"];
    assert_eq!(overview["hints"][0]["at"], at);
    let hover = &ask(session, source, json!({ "ask": "hover", "at": at + 1 }))["answer"];
    assert_eq!(hover["range"], json!({ "from": at, "to": at + 2 }));
}

#[test]
fn a_session_follows_the_program_as_it_changes() {
    let session = &mut Session::new(STANDING_STILL);
    for number in ["1", "2", "1"] {
        assert_eq!(ask(session, number, json!({ "ask": "value" }))["answer"], number);
    }
}

#[test]
fn a_rejected_program_is_neither_run_nor_translated() {
    let session = &mut Session::new(STANDING_STILL);
    for query in [json!({ "ask": "value" }), json!({ "ask": "translation", "into": "erasure" })] {
        assert_eq!(ask(session, "new Missing()", query)["problems"][0]["severity"], "error");
    }
}

#[test]
fn a_search_ends_by_the_clock_of_the_page() {
    static HOURS: AtomicU64 = AtomicU64::new(0);
    let session = &mut Session::new(|| Duration::from_hours(HOURS.fetch_add(1, Ordering::Relaxed)));
    let source = "class A { id(x) { return x; } }";
    let reply = ask(session, source, json!({ "ask": "algorithm", "method": null }));
    assert_eq!(reply["answer"]["failure"]["severity"], "limit");
}

#[test]
fn a_huge_value_is_abridged_between_characters() {
    let source = format!("\"{}\"", "€".repeat(100_000));
    let reply = ask(&mut Session::new(STANDING_STILL), &source, json!({ "ask": "value" }));
    let value = reply["answer"].as_str().unwrap();
    assert!(value.contains("€ … €") && value.len() < source.len() / 2);
}
