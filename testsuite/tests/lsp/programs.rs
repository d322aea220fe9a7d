//! How the server finds the other files of a program.

use serde_json::json;

use crate::client::{Client, strings};

const CAT: &str = "class Cat { purr() { return this; } }";
const MAIN: &str = "class Home { stroke(pet) { return pet.purr(); } }\nnew Home()";

#[test]
fn a_neighbour_joins_if_it_is_needed_and_does_not_clash() {
    let mut client = Client::start();
    client.folder.write("a clash.fgj", "class Home { purr() { return this; } }").unwrap();
    client.folder.write("b main.fgj", "class Lion { purr() { return this; } } new Lion()").unwrap();
    client.folder.write("c unrelated.fgj", "class Broken { m( }").unwrap();
    client.folder.write("my cat.fgj", CAT).unwrap();
    let main = client.open("main.fgj", MAIN);
    assert_eq!(client.codes(&main), [""; 0]);
    assert_eq!(client.ask_at("definition", &main, "p|urr")["uri"], client.uri("my cat.fgj"));
}

#[test]
fn a_neighbour_joins_if_it_needs_a_class() {
    let mut client = Client::start();
    client.folder.write("main.fgj", "new Cat().purr()").unwrap();
    let cat = client.open("cat.fgj", CAT);
    assert_eq!(
        strings(&client.ask_at("references", &cat, "p|urr"), "uri"),
        [client.uri("main.fgj")]
    );
}

#[test]
fn an_edit_can_bring_a_neighbour_in_and_send_it_away() {
    let mut client = Client::start();
    client.folder.write("cat.fgj", CAT).unwrap();
    let mut main = client.open("main.fgj", "new Object()");
    assert_eq!(client.codes(&main), [""; 0]);
    for (old, new) in [("Object()", "Cat().purr()"), ("new Cat().purr()", "class Cat { }")] {
        client.replace(&mut main, old, new);
        assert_eq!(client.codes(&main), [""; 0]);
    }
}

#[test]
fn an_unsaved_edit_reaches_the_other_files_until_it_is_closed() {
    let mut client = Client::start();
    client.folder.write("cat.fgj", CAT).unwrap();
    let main = client.open("main.fgj", "new Cat().purr()");
    assert_eq!(client.codes(&main), [""; 0]);
    let mut cat = client.open("cat.fgj", CAT);
    client.replace(&mut cat, "purr", "hiss");
    assert_eq!(client.codes(&main), ["E0203"]);
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": cat.uri } }));
    assert_eq!(client.codes(&main), [""; 0]);
}

#[test]
fn a_list_names_the_files_and_errors_show_in_those_that_are_closed() {
    let mut client = Client::start();
    client
        .folder
        .write("fgj.files", "# the program\nlib\n./app/../app/main.fgj\nlib/cat.fgj\n")
        .unwrap();
    client.folder.write("lib/cat.fgj", CAT).unwrap();
    client.folder.write("lib/dog.fgj", b"// Windows-1252: \xE9\nclass Dog { Bone b; }").unwrap();
    client.folder.write("app/unlisted.fgj", "class Bone { Home h; }").unwrap();
    let (main, dog) = (client.open("app/main.fgj", MAIN), client.uri("lib/dog.fgj"));
    assert_eq!(client.codes(&main), [""; 0]);
    assert_eq!(client.published(|params| params["uri"] == dog)[0]["code"], "E0201");

    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": main.uri } }));
    assert!(client.published(|params| params["uri"] == dog).is_empty());
}

#[test]
fn a_line_of_a_list_that_names_no_file_gets_a_warning() {
    let mut client = Client::start();
    client.folder.write("fgj.files", "cat.fgj\nlost.fgj\n").unwrap();
    let cat = client.open("cat.fgj", CAT);
    let warning = client.receive(|message| message["method"] == "window/showMessage");
    assert!(warning["params"]["message"].as_str().unwrap().starts_with("fgj: `lost.fgj` in "));
    assert_eq!(client.codes(&cat), [""; 0]);
}

#[test]
fn a_change_on_disk_is_noticed_at_the_next_save() {
    let mut client = Client::start();
    let main = client.open("main.fgj", MAIN);
    assert_eq!(client.codes(&main), ["E0203"]);
    client.folder.write("cat.fgj", CAT).unwrap();
    client.notify("textDocument/didSave", json!({ "textDocument": { "uri": main.uri } }));
    assert_eq!(client.codes(&main), [""; 0]);
}

#[test]
fn a_buffer_without_a_file_is_a_program_by_itself() {
    let mut client = Client::start();
    let document = json!({ "uri": "untitled:1", "version": 1, "text": MAIN });
    client.notify("textDocument/didOpen", json!({ "textDocument": document }));
    assert_eq!(client.published(|params| params["uri"] == "untitled:1")[0]["code"], "E0203");
}
