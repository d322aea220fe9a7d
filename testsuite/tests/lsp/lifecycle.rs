//! Starting and stopping, bad messages, and programs that are too hard.

use serde_json::{Value, json};

use crate::client::{Client, strings};

const SMALL: &str = "class A { id(x) { return x; } }";

/// The paper's encoding of a formula that puts 21 pigeons into 20 holes. Refuting it takes a
/// solver that learns clauses far longer than anyone waits.
fn pigeonhole() -> String {
    const HOLES: usize = 20;
    let mut gates = 0;
    let mut nand = |a: &str, b: &str| {
        gates += 1;
        format!("g{gates}.nand({a}, {b})")
    };
    let sits = |pigeon: usize, hole: usize| format!("p{pigeon}h{hole}");
    let mut clauses = Vec::new();
    for pigeon in 0..=HOLES {
        clauses.push((0..HOLES).fold("new False()".to_owned(), |somewhere, hole| {
            let (a, b) = (nand(&somewhere, "new True()"), nand(&sits(pigeon, hole), "new True()"));
            nand(&a, &b)
        }));
        for (other, hole) in (0..pigeon).flat_map(|other| (0..HOLES).map(move |hole| (other, hole)))
        {
            clauses.push(nand(&sits(pigeon, hole), &sits(other, hole)));
        }
    }
    let variables = (0..=HOLES).flat_map(|pigeon| (0..HOLES).map(move |hole| sits(pigeon, hole)));
    let params: Vec<_> = variables.chain((1..=gates).map(|gate| format!("g{gate}"))).collect();
    let fields: String = (0..clauses.len()).map(|clause| format!("True c{clause}; ")).collect();
    format!(
        "class True {{ }} class False {{ }}
         class N1 {{ False nand(True a, True b) {{ return new False(); }} }}
         class N2 {{ True nand(False a, True b) {{ return new True(); }} }}
         class N3 {{ True nand(True a, False b) {{ return new True(); }} }}
         class N4 {{ True nand(False a, False b) {{ return new True(); }} }}
         class All {{ {fields} all({}) {{ return new All({}); }} }}",
        params.join(", "),
        clauses.join(", ")
    )
}

#[test]
fn requests_need_a_running_server() {
    let mut client = Client::spawn();
    assert_eq!(client.request("shutdown", Value::Null)["error"]["code"], -32002);
    assert_eq!(client.request("initialize", json!({}))["result"]["serverInfo"]["name"], "fgj");
    assert_eq!(client.request("initialize", json!({}))["error"]["code"], -32600);
    assert_eq!(client.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(client.request("textDocument/hover", json!({}))["error"]["code"], -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.hang_up(), Some(0));
}

#[test]
fn an_editor_that_just_leaves_ends_the_server_even_in_hard_work() {
    let mut client = Client::start();
    client.open("hard.fgj", &pigeonhole());
    assert_eq!(client.hang_up(), Some(1));
}

#[test]
fn bad_messages_get_errors_and_the_server_goes_on() {
    let mut client = Client::start();
    let buffer = client.open("a.fgj", SMALL);
    for (body, code) in
        [("{ no json", -32700), ("[1]", -32600), (r#"{"id":1.5,"method":"shutdown"}"#, -32600)]
    {
        client.send(body);
        assert_eq!(client.receive(|message| message["error"].is_object())["error"]["code"], code);
    }
    assert_eq!(client.request("no/such", json!({}))["error"]["code"], -32601);
    assert_eq!(
        client.request("textDocument/hover", json!({ "textDocument": 1 }))["error"]["code"],
        -32602
    );
    let closed = json!({ "textDocument": { "uri": "file:///closed.fgj" } });
    assert_eq!(
        client.request("textDocument/documentSymbol", closed).get("result"),
        Some(&Value::Null)
    );

    for (method, params) in [
        ("textDocument/didChange", json!({ "textDocument": { "uri": buffer.uri } })),
        (
            "textDocument/didChange",
            json!({ "textDocument": { "uri": buffer.uri }, "contentChanges": [{ "range": 1, "text": "" }] }),
        ),
        ("workspace/didChangeConfiguration", json!({ "settings": { "fgj": { "strict": 3 } } })),
    ] {
        client.notify(method, params);
        client.receive(|message| message["method"] == "window/showMessage");
    }
    client.notify("$/cancelRequest", json!({ "id": 99 }));
    client.send(r#"{"id":99,"result":null}"#);
    client.write(b"no header\r\n\r\n\xFF\xFE{}Content-Length: 99999999999999999\r\n\r\n{}");
    client.write("Content-Length: x\r\n\r\n{}");
    assert_eq!(strings(&client.ask("documentSymbol", &buffer, Value::Null), "name"), ["A"]);
}

#[test]
fn a_newer_edit_stops_inference() {
    let mut client = Client::start();
    let hard = client.open("a.fgj", &pigeonhole());
    let waiting =
        client.post("textDocument/documentSymbol", json!({ "textDocument": { "uri": hard.uri } }));
    let easy = client.open("a.fgj", SMALL);
    assert_eq!(client.response(waiting)["error"]["code"], -32801);
    assert_eq!(client.codes(&easy), [""; 0]);
}

#[test]
fn a_cancelled_request_is_answered_at_once_and_never_started() {
    let mut client = Client::start();
    let hard = client.open("hard.fgj", &pigeonhole());
    let params = json!({ "textDocument": { "uri": hard.uri }, "range": hard.whole() });
    let requests = [(); 3].map(|()| client.post("textDocument/codeAction", params.clone()));
    for id in requests.into_iter().rev() {
        client.notify("$/cancelRequest", json!({ "id": id }));
        assert_eq!(client.response(id)["error"]["code"], -32800);
    }
}

#[test]
fn cancelling_the_request_under_way_frees_the_server() {
    let mut client = Client::start();
    let (hard, easy) = (client.uri("hard.fgj"), client.open("easy.fgj", SMALL));
    let open = json!({ "textDocument": { "uri": hard, "version": 1, "text": pigeonhole() } });
    let about = |uri: &str| json!({ "textDocument": { "uri": uri } });
    client.notify("textDocument/didOpen", open);
    let slow = client.post("textDocument/documentSymbol", about(&hard));
    let next = client.post("textDocument/documentSymbol", about(&easy.uri));
    client.notify("$/cancelRequest", json!({ "id": slow }));
    assert_eq!(client.response(slow)["error"]["code"], -32800);
    assert_eq!(strings(&client.response(next)["result"], "name"), ["A"]);
}

#[test]
fn a_lone_surrogate_costs_neither_the_document_nor_its_positions() {
    let mut client = Client::start();
    for half in [&br"\ud83d"[..], br"\uDE00", b"\xed\xa0\xbd"] {
        let start = br#"{"method":"textDocument/didOpen","params":{"textDocument":{"uri":"untitled:1","text":"/*\\ud83d\ud83d\ude00"#;
        let body = [start, half, br#"*/x"}}}"#].concat();
        client
            .write([format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), &body].concat());
        let found = client.published(|params| params["diagnostics"] != json!([]));
        assert_eq!(found[0]["range"]["start"]["character"], 13);
        client.notify("textDocument/didClose", json!({ "textDocument": { "uri": "untitled:1" } }));
    }
}

#[test]
fn a_hard_program_does_not_hold_up_the_diagnostics_of_another() {
    let mut client = Client::start();
    client.open("hard.fgj", &pigeonhole());
    let easy = client.open("easy.fgj", SMALL);
    assert_eq!(client.codes(&easy), [""; 0]);
}

#[test]
fn a_timeout_is_a_warning_and_leaves_what_is_written() {
    let mut client = Client::with_settings(json!({ "timeout": 0.1 }));
    let hard = client.open("hard.fgj", &pigeonhole());
    let found = client.diagnostics(&hard);
    assert_eq!((&found[0]["code"], &found[0]["severity"]), (&json!("L0001"), &json!(2)));
    let location = client.ask_at("definition", &hard, "new F|alse");
    assert_eq!(location["range"]["start"], hard.at("class |False"));
    let members = client.ask_at("completion", &hard, ".|nand");
    assert!(members.as_array().unwrap().iter().any(|item| item["label"] == "nand"));
}

#[test]
fn deep_nesting_and_huge_types_are_survived() {
    let mut client = Client::with_settings(json!({ "timeout": 3600, "typeArgumentHints": true }));
    let deep = format!(
        "class A {{ Object o; }} {}new Object(){}",
        "new A(".repeat(100_000),
        ")".repeat(100_000)
    );
    let deep = client.open("deep.fgj", &deep);
    assert_eq!(client.codes(&deep), [""; 0]);
    assert!(client.ask_at("hover", &deep, "n|ew Object").is_object());

    let doubling: String =
        (1..40).map(|n| format!("class C{n}<X> extends C{}<P<X, X>> {{ }}", n - 1)).collect();
    let text = format!(
        "class P<X, Y> {{ }} class C0<X> {{ X x; }} {doubling} class U {{ m(C39<U> c) {{ return c.x; }} }}"
    );
    let huge = client.open("huge.fgj", &text);
    assert!(client.ask_at("hover", &huge, "c.|x").to_string().len() < 2000);
    assert_eq!(client.ask("inlayHint", &huge, json!({ "range": huge.whole() })), json!([]));
}

#[test]
fn the_strict_setting_applies_at_once() {
    let mut client = Client::start();
    let buffer = client.open("a.fgj", "42");
    assert_eq!(client.codes(&buffer), [""; 0]);
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "fgj": { "strict": true } } }),
    );
    assert_eq!(client.codes(&buffer), ["E0220"]);
}
