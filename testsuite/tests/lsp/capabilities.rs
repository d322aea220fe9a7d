//! An editor gets only what it says that it understands, and is asked for what it says it can give.

use serde_json::{Value, json};

use crate::client::{Client, strings};
use crate::features::{GLOBAL, PAIR};

fn request_of(client: &mut Client, method: &str) -> Value {
    client.receive(|message| message["method"] == method)
}

#[test]
fn a_plain_editor_gets_plain_answers() {
    let mut client = Client::with(json!({}), Value::Null);
    let buffer = client.open("pair.fgj", PAIR);
    let hover = client.ask_at("hover", &buffer, "th|is.things");
    assert_eq!(hover["contents"], json!({ "kind": "plaintext", "value": "Home" }));
    let symbols = client.ask("documentSymbol", &buffer, Value::Null);
    assert_eq!(strings(&symbols, "name")[..3], ["Pair", "fst", "snd"]);
    assert_eq!(symbols[1]["containerName"], "Pair");
    assert_eq!(symbols[1]["location"]["uri"], buffer.uri);
    assert_eq!(client.actions(&buffer, "|setfst", Value::Null), []);

    let twice = client.open("twice.fgj", "class A { }\nclass A { }");
    let found = &client.diagnostics(&twice)[0];
    assert_eq!(found.get("relatedInformation"), None);
    assert!(found["message"].as_str().unwrap().contains("twice.fgj:1:7: "), "{found}");
    for method in ["client/registerCapability", "workspace/configuration"] {
        assert_eq!(client.all_sent(method, &[&twice]), [Value::Null; 0]);
    }
}

#[test]
fn without_action_literals_an_action_is_a_command() {
    let mut client = Client::with(json!({ "workspace": { "applyEdit": true } }), Value::Null);
    let buffer = client.open("global.fgj", GLOBAL);
    let range = json!({ "start": buffer.at("|m(a)"), "end": buffer.at("|m(a)") });
    let commands = client.ask("codeAction", &buffer, json!({ "range": range }));
    assert_eq!(strings(&commands, "command"), ["fgj.applyEdit", "fgj.applyEdit", "fgj.writeTypes"]);
    for (position, head) in [(1, "Object m(List<Object> a)"), (2, "Global m(List<Global> a)")] {
        client.request("workspace/executeCommand", commands[position].clone());
        let edit = &request_of(&mut client, "workspace/applyEdit")["params"]["edit"];
        assert_eq!(buffer.edited(&edit["changes"][&buffer.uri]), GLOBAL.replace("m(a)", head));
    }
}

#[test]
fn parameters_are_offsets_for_an_editor_that_takes_them() {
    let information = json!({ "parameterInformation": { "labelOffsetSupport": true } });
    let capabilities =
        json!({ "textDocument": { "signatureHelp": { "signatureInformation": information } } });
    let mut client = Client::with(capabilities, Value::Null);
    let buffer = client.open("a.fgj", "class 𝒳 { 𝒳 x; } new 𝒳(");
    let help = client.ask_at("signatureHelp", &buffer, "𝒳(|");
    assert_eq!(help["signatures"][0]["parameters"][0]["label"], json!([7, 11]));
}

#[test]
fn the_settings_are_fetched_at_the_start_and_when_they_change() {
    let mut client = Client::with(json!({ "workspace": { "configuration": true } }), Value::Null);
    let buffer = client.open("a.fgj", "42");
    assert_eq!(client.codes(&buffer), [""; 0]);
    for (strict, codes) in [(true, &["E0220"][..]), (false, &[])] {
        let request = request_of(&mut client, "workspace/configuration");
        assert_eq!(request["params"]["items"], json!([{ "section": "fgj" }]));
        client.send(json!({ "id": request["id"], "result": [{ "strict": strict }] }));
        assert_eq!(client.codes(&buffer), codes);
        client.notify("workspace/didChangeConfiguration", json!({ "settings": null }));
    }
}

#[test]
fn a_watched_file_is_read_again_even_if_its_time_is_the_same() {
    let watching = json!({ "didChangeWatchedFiles": { "dynamicRegistration": true } });
    let mut client = Client::with(json!({ "workspace": watching }), Value::Null);
    let registration =
        &request_of(&mut client, "client/registerCapability")["params"]["registrations"][0];
    let watchers = strings(&registration["registerOptions"]["watchers"], "globPattern");
    assert_eq!(watchers, ["**/*.fgj", "**/*.java", "**/fgj.files"]);

    let main = client.open("main.fgj", "new Cat()");
    assert_eq!(client.codes(&main), ["E0201"]);
    for (text, codes) in [("class Cat { }", &[][..]), ("class Cat { Cat c; }", &["E0211"])] {
        client.folder.write("cat.fgj", text).unwrap();
        client.folder.run("touch -t 202001010000 cat.fgj").unwrap();
        let changes = json!([{ "uri": client.uri("cat.fgj"), "type": 2 }]);
        client.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
        assert_eq!(client.codes(&main), codes);
    }
}
