//! Each feature, on whole programs and on broken ones.

use serde_json::{Value, json};

use crate::client::{Client, lines, strings};

/// `𝒳` takes two UTF-16 code units and four bytes.
pub const PAIR: &str =
    "/* 𝒳é */ class Pair<X, Y> { X fst; Y snd; Pair(fst, snd) { this.fst = fst; this.snd = snd; }\r
  /* 𝒳 */ setfst(größe) { return new Pair(größe, this.snd); }\r
}
class Animal { Object name; speak() { return this; } }
class Cat extends Animal { speak() { return this; } purr() { return this.name; } }
class Radio { speak() { return this; } }
class Home {
  Pair<Cat, Radio> things;
  pet() { return this.things.fst.speak(); }
  news() { return this.things.snd.speak(); }
  any(Animal a) { return a.speak(); }
}";

/// `Global.m` has two maximal typings.
pub const GLOBAL: &str = "class List<A> { List<A> add(A item) { return this.add(item); } A get() { return this.get(); } }
class Global { m(a) { return a.add(this).get(); } }";

#[test]
fn diagnostics_follow_each_edit() {
    let mut client = Client::start();
    let mut buffer = client.open("pair.fgj", PAIR);
    assert_eq!(client.codes(&buffer), [""; 0]);

    client.replace(&mut buffer, "(größe, ", "(grösse, ");
    let found = client.diagnostics(&buffer);
    assert_eq!((found.len(), buffer.slice(&found[0]["range"])), (1, "grösse"));
    assert!(found[0]["message"].as_str().unwrap().contains("did you mean `größe`?"));

    client.replace(&mut buffer, "grösse", "größe");
    assert_eq!(client.codes(&buffer), [""; 0]);
}

#[test]
fn a_conflict_has_its_other_places_as_related_locations() {
    let mut client = Client::start();
    let text = "class Cat { purr() { return this; } } class Dog { bark() { return this; } }
                class Two { Object a; Object b; both(x) { return new Two(x.purr(),\n x.bark()); } }";
    let buffer = client.open("conflict.fgj", text);
    let found = client.diagnostics(&buffer);
    let related = found[0]["relatedInformation"].as_array().unwrap().iter();
    let ranges = related.map(|other| &other["location"]["range"]).chain([&found[0]["range"]]);
    let places: Vec<_> = ranges.map(|range| buffer.slice(range)).collect();
    assert!(
        ["purr", "bark"].iter().all(|name| places.iter().any(|p| p.contains(name))),
        "{places:?}"
    );
}

#[test]
fn hints_show_signatures_and_on_request_type_arguments() {
    let mut client = Client::start();
    let buffer = client.open("pair.fgj", PAIR);
    let shown = client.with_hints(&buffer, buffer.whole());
    assert!(shown.contains("Pair(X fst, Y snd)"), "{shown}");
    assert!(shown.contains("*/ <Z> Pair<Z, Y> setfst(Z größe) { return new Pair(größe"), "{shown}");

    let range = json!({ "start": buffer.at("|  news"), "end": buffer.at("|  any") });
    assert_eq!(client.with_hints(&buffer, range), PAIR.replace("news", "Radio news"));

    let settings = json!({ "settings": { "fgj": { "typeArgumentHints": true } } });
    client.notify("workspace/didChangeConfiguration", settings);
    client.receive(|message| message["method"] == "workspace/inlayHint/refresh");
    let completion = fgj_testsuite::fgj(&["infer", "-"], PAIR).stdout;
    assert_eq!(client.with_hints(&buffer, buffer.whole()), completion.trim_end());
}

#[test]
fn hover_gives_types_and_declarations() {
    let mut client = Client::start();
    let buffer = client.open("pair.fgj", PAIR);
    for (marked, wanted) in [
        ("Pair(gr|öße", "größe: Z"),
        (
            "set|fst",
            "Pair.setfst: <Z> (Z) -> Pair<Z, Y>\nOther typings:\n<Z> (Z) -> Pair<Z, Object>\n\
             `größe` is a `Z`, a type parameter: nothing asks for a class, and the signature passes \
             the type on.\nThe result is a `Pair<Z, Y>`: that is what the method returns.",
        ),
        ("n|ew Pair", "Pair<Z, Y>"),
        ("th|is.things", "Home"),
        ("things.f|st", "Pair.fst: X\nThe expression has type `Cat`."),
        ("<C|at, Radio>", "class Cat extends Animal"),
        ("cl|ass Home", ""),
    ] {
        assert_eq!(client.hover(&buffer, marked), wanted);
    }
}

#[test]
fn hover_lists_the_other_typings_of_a_method_and_its_reasons() {
    let mut client = Client::start();
    let buffer = client.open("global.fgj", GLOBAL);
    let wanted = "Global.m: (List<Global>) -> Global\nOther typings:\n(List<Object>) -> Object\n\
                  `a` is a `List<Global>`: its uses need that.\n\
                  The result is a `Global`: that is what the method returns.";
    assert_eq!(client.hover(&buffer, "|m(a)"), wanted);
}

#[test]
fn definition_goes_where_inference_chose() {
    let mut client = Client::start();
    let buffer = client.open("pair.fgj", PAIR);
    for (from, to) in [
        ("fst.sp|eak", "Animal { |speak() { return this; } purr"),
        ("snd.sp|eak", "Radio { |speak"),
        ("this.na|me", "Object |name"),
        ("new P|air", "class |Pair"),
        ("Pair(|größe", "setfst(|größe"),
        ("|Y snd", "X, |Y>"),
    ] {
        let location = client.ask_at("definition", &buffer, from);
        assert_eq!(
            (&location["uri"], &location["range"]["start"]),
            (&json!(buffer.uri), &buffer.at(to))
        );
    }
    assert_eq!(client.ask_at("definition", &buffer, "|Object name"), Value::Null);
}

#[test]
fn references_take_in_overrides_and_no_namesakes() {
    let mut client = Client::start();
    let buffer = client.open("pair.fgj", PAIR);
    let mut lines = |marked: &str, with_declaration: bool| {
        let context = json!({ "includeDeclaration": with_declaration });
        let found = client.ask(
            "references",
            &buffer,
            json!({ "position": buffer.at(marked), "context": context }),
        );
        lines(&found)
    };
    assert_eq!(lines("a.|speak", true), [3, 4, 8, 10]);
    assert_eq!(lines("Radio { |speak", false), [9]);
    assert_eq!(lines("Y |snd;", false), [0, 1, 9]);
    assert_eq!(lines("class |Animal", false), [4, 10]);
}

#[test]
fn symbols_outline_the_document() {
    let mut client = Client::start();
    let buffer = client.open("pair.fgj", PAIR);
    let symbols = client.ask("documentSymbol", &buffer, Value::Null);
    assert_eq!(strings(&symbols, "name"), ["Pair", "Animal", "Cat", "Radio", "Home"]);
    let members = &symbols[0]["children"];
    assert_eq!(strings(members, "name"), ["fst", "snd", "Pair", "setfst"]);
    assert_eq!(strings(members, "detail"), ["X", "Y", "", "<Z> (Z) -> Pair<Z, Y>"]);
    assert_eq!(
        buffer.slice(&members[3]["range"]),
        "setfst(größe) { return new Pair(größe, this.snd); }"
    );
}

#[test]
fn completion_offers_the_members_of_an_unfinished_receiver() {
    let mut client = Client::start();
    let everything = "fst snd setfst name speak things pet news any m purr";
    for (typed, wanted) in [
        ("m() { return this.things.|; }", "fst snd setfst"),
        ("m() { return this.things.fst.p| }", "speak purr name"),
        ("m(x) { return new Pair(x, this.things.setfst(new Radio()).fst.|\n }", "speak"),
        ("m(x) { return x.purr().speak(this.|speak(), 1 + 2); }", "things pet news any m"),
        ("<T extends Animal> m(T t) { return t.|\n n() { return this; }", "name speak"),
        ("m(x) { return ((Radio) x).|; }", "speak"),
        ("m(x) { return x.|; }", everything),
        ("m() { return nothing.|; }", everything),
    ] {
        let text =
            PAIR.replace("a.speak(); }", &format!("a.speak(); }}\n{}", typed.replace('|', "")));
        let buffer = client.open("pair.fgj", &text);
        assert_eq!(
            strings(&client.ask_at("completion", &buffer, typed), "label").join(" "),
            wanted,
            "{typed}"
        );
    }
    let buffer = client.open("main.fgj", "// Not in a comment.\n\"text\".length().");
    assert_eq!(client.ask_at("completion", &buffer, "comment.|"), Value::Null);
    assert!(
        strings(&client.ask_at("completion", &buffer, "().|"), "label")
            .contains(&"mult".to_owned())
    );
}

#[test]
fn actions_write_the_signature_or_another_typing() {
    let mut client = Client::start();
    let mut actions = |text: &str, marked: &str| {
        let buffer = client.open("actions.fgj", text);
        client.actions(&buffer, marked, Value::Null)
    };
    let wanted = [
        ("Write this signature: (List<Global>) -> Global", "Global m(List<Global> a)"),
        ("Use this typing: (List<Object>) -> Object", "Object m(List<Object> a)"),
    ];
    assert_eq!(
        actions(GLOBAL, "a.a|dd"),
        wanted.map(|(title, head)| (title.to_owned(), GLOBAL.replace("m(a)", head)))
    );
    assert_eq!(
        actions(PAIR, "|setfst")[0].1,
        PAIR.replace("setfst(größe", "<Z> Pair<Z, Y> setfst(Z größe")
    );
    assert_eq!(actions(GLOBAL, "A g|et"), []);

    let buffer = client.open("actions.fgj", PAIR);
    assert_eq!(client.actions(&buffer, "|setfst", json!(["quickfix", "refact"])), []);
    let completion = fgj_testsuite::fgj(&["infer", "-"], PAIR).stdout;
    let all = client.actions(&buffer, "|setfst", json!(["source"]));
    assert_eq!(all, [("Write all types".to_owned(), completion)]);
}

#[test]
fn a_broken_file_keeps_what_is_whole() {
    let mut client = Client::start();
    let text = PAIR.replace("this.name; }", "this.name + ; }").replace("snd.speak()", "snd.spek()");
    let buffer = client.open("pair.fgj", text.trim_end_matches('}'));
    assert_eq!(client.codes(&buffer), ["E0101", "E0203", "E0101"]);
    assert!(client.with_hints(&buffer, buffer.whole()).contains("<Z> Pair<Z, Y> setfst(Z größe)"));
    assert!(client.hover(&buffer, "p|et()").starts_with("Home.pet: () -> Cat\n"));
    let location = client.ask_at("definition", &buffer, "things.s|nd");
    assert_eq!(location["range"]["start"], buffer.at("Y |snd"));
    assert_eq!(strings(&client.ask("documentSymbol", &buffer, Value::Null), "name").len(), 5);
}

#[test]
fn every_request_is_answered_at_every_stage_of_typing() {
    let mut client = Client::start();
    for (end, _) in PAIR.char_indices() {
        let buffer = client.open("typing.fgj", &PAIR[..end]);
        let cursor = buffer.whole()["end"].clone();
        let params = json!({ "position": cursor, "range": buffer.whole() });
        for method in [
            "hover",
            "definition",
            "references",
            "documentSymbol",
            "inlayHint",
            "completion",
            "codeAction",
            "implementation",
            "documentHighlight",
            "signatureHelp",
        ] {
            client.ask(method, &buffer, params.clone());
        }
        assert!(client.codes(&buffer).iter().all(|code| code.starts_with('E')), "{}", buffer.text);
    }
}

#[test]
fn implementations_are_subclasses_and_overrides() {
    let mut client = Client::start();
    let buffer = client.open("pair.fgj", PAIR);
    assert_eq!(lines(&client.ask_at("implementation", &buffer, "any(An|imal")), [4]);
    assert_eq!(lines(&client.ask_at("implementation", &buffer, "a.sp|eak")), [3, 4]);
    assert_eq!(lines(&client.ask_at("implementation", &buffer, "snd.sp|eak")), [5]);
}

#[test]
fn highlights_tell_the_declaration_from_its_uses() {
    let mut client = Client::start();
    let buffer = client.open("pair.fgj", PAIR);
    let found = client.ask_at("documentHighlight", &buffer, "this.th|ings");
    assert_eq!(lines(&found), [7, 8, 9]);
    assert_eq!([0, 1, 2].map(|at| found[at]["kind"].clone()), [3, 2, 2]);
}

#[test]
fn signature_help_follows_an_unfinished_call() {
    let mut client = Client::start();
    for (typed, wanted, argument) in [
        ("m() { return this.things.setfst(|); }", "<Z> Pair<Z, Radio> Pair.setfst(Z größe)", 0),
        (
            "m() { return new Pair<Cat, Cat>(this.any(new Pair(1, 2)), |",
            "new Pair<X, Y>(X fst, Y snd)",
            1,
        ),
        ("m() { return new Pair(this, this.any((Animal) (|\n }", "Animal Home.any(Animal a)", 0),
        ("m(x) { return x.speak(| }", "Animal Animal.speak(); Radio Radio.speak()", 0),
    ] {
        let text =
            PAIR.replace("a.speak(); }", &format!("a.speak(); }}\n{}", typed.replace('|', "")));
        let buffer = client.open("pair.fgj", &text);
        let help = client.ask_at("signatureHelp", &buffer, typed);
        assert_eq!(strings(&help["signatures"], "label").join("; "), wanted);
        assert_eq!(help["activeParameter"], argument, "{typed}");
    }
    let buffer = client.open("pair.fgj", PAIR);
    let help = client.ask_at("signatureHelp", &buffer, "new Pair(|größe");
    assert_eq!(strings(&help["signatures"][0]["parameters"], "label"), ["X fst", "Y snd"]);
    assert_eq!(client.ask_at("signatureHelp", &buffer, "any(|Animal"), Value::Null);
}

#[test]
fn workspace_symbols_come_from_every_folder_that_is_not_hidden() {
    let mut client = Client::start();
    client
        .folder
        .write("deep/down/zoo.fgj", "class Zoo { Object keeper; spearKind() { return this; } }")
        .unwrap();
    client.folder.write(".old/zoo.fgj", "class Speaker { }").unwrap();
    client.open("pair.fgj", PAIR);
    let found = &client.request("workspace/symbol", json!({ "query": "SPEAK" }))["result"];
    assert_eq!(strings(found, "containerName"), ["Animal", "Cat", "Radio", "Zoo"]);
    assert_eq!(found[3]["location"]["uri"], client.uri("deep/down/zoo.fgj"));
}

#[test]
fn a_definition_in_the_library_opens_a_copy_that_can_be_explored() {
    let mut client = Client::start();
    let buffer =
        client.open("a.fgj", "import std.List; class A { m(List<A> xs) { return xs.reverse(); } }");
    let location = client.ask_at("definition", &buffer, "rev|erse");
    let uri = location["uri"].as_str().unwrap();
    let path = std::path::Path::new(uri.strip_prefix("file://").unwrap());
    assert!(path.ends_with("std/List.fgj") && path.metadata().unwrap().permissions().readonly());

    let list = client.open_uri(uri.to_owned(), &std::fs::read_to_string(path).unwrap());
    assert_eq!(list.slice(&location["range"]), "reverse");
    assert_eq!(client.codes(&list), [""; 0]);
    let further = client.ask_at("definition", &list, " Opt|ion<");
    assert!(further["uri"].as_str().unwrap().ends_with("std/Option.fgj"), "{further}");
}
