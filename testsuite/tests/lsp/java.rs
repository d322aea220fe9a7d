//! Each feature on Java's forms, in `.java` files.

use serde_json::{Value, json};

use crate::client::{Client, lines, strings};

const SHAPES: &str = "package shapes;
interface Sized { double area(); default isLarge() { return area() > 10.0; } }
interface Measure { double of(Sized shape); }
class Rect {
  private final double width, height;
  Rect(double side) { width = side; this.height = side * 2.0; }
  public area() { return width * height; }
  private half() { return width / 2.0; }
  static square(side) { return new Tile(side); }
}
final class Tile extends Rect implements Sized { Tile(double side) { super(side); } }
class Floor {
  static double by(Measure measure, Sized one) { return measure.of(one); }
  cost(price) {
    var tile = Rect.square(1.5);
    if (tile instanceof Tile) { var area = tile.area(); return Math.max(area, 1.0) * price; }
    return by(shape -> shape.area() + 1.0, tile);
  }
}";

#[test]
fn hints_show_locals_and_the_parameters_of_lambdas_in_java_s_spellings() {
    let mut client = Client::start();
    let buffer = client.open("Shapes.java", SHAPES);
    assert_eq!(client.codes(&buffer), [""; 0]);
    let shown = client.with_hints(&buffer, buffer.whole());
    for wanted in [
        "default boolean isLarge()",
        "static Tile square(double side)",
        "var tile: Tile =",
        "var area: double =",
        "by(shape: Sized ->",
    ] {
        assert!(shown.contains(wanted), "{wanted} in {shown}");
    }
}

#[test]
fn hover_knows_variables_operators_and_headers() {
    let mut client = Client::start();
    let buffer = client.open("Shapes.java", SHAPES);
    for (marked, wanted) in [
        ("1.0, t|ile", "tile: Tile"),
        ("-> sh|ape", "shape: Sized"),
        ("width = s|ide", "side: double"),
        ("area() >| 10", "Bool"),
        ("Math.m|ax", "Double"),
        ("* he|ight", "Rect.height: Double\nThe expression has type `Double`."),
        (
            "new T|ile",
            "final class Tile extends Rect implements Sized\nThe expression has type `Tile`.",
        ),
        ("R|ect.square", "class Rect"),
        ("i|f (tile", ""),
    ] {
        assert_eq!(client.hover(&buffer, marked), wanted, "{marked}");
    }
}

#[test]
fn definitions_see_through_the_sugar() {
    let mut client = Client::start();
    let buffer = client.open("Shapes.java", SHAPES);
    for (from, to) in [
        ("return w|idth *", "double |width"),
        ("{ w|idth = side", "double |width"),
        ("return a|rea()", "double |area()"),
        ("max(a|rea", "var |area"),
        ("Rect.sq|uare", "static |square"),
        ("return b|y(", "double |by"),
        ("super(s|ide", "Tile(double |side"),
        ("new T|ile", "class |Tile"),
        ("implements S|ized", "interface |Sized"),
    ] {
        assert_eq!(
            client.ask_at("definition", &buffer, from)["range"]["start"],
            buffer.at(to),
            "{from}"
        );
    }
}

#[test]
fn an_inherited_method_and_a_lambda_are_implementations() {
    let mut client = Client::start();
    let buffer = client.open("Shapes.java", SHAPES);
    assert_eq!(lines(&client.ask_at("implementation", &buffer, "double a|rea()")), [6]);
    for marked in ["double o|f", "interface M|easure"] {
        let found = client.ask_at("implementation", &buffer, marked);
        assert_eq!(buffer.slice(&found[0]["range"]), "shape -> shape.area() + 1.0");
    }
}

#[test]
fn renaming_follows_interfaces_and_minds_the_implicit_this() {
    let mut client = Client::start();
    let buffer = client.open("Shapes.java", SHAPES);
    assert_eq!(
        client.renamed(&buffer, "public a|rea", "size"),
        Ok(SHAPES.replace("area()", "size()"))
    );
    for (marked, old, new) in
        [("this.h|eight", "height", "h"), ("var t|ile", "tile", "t"), ("R|ect.", "Rect", "R")]
    {
        assert_eq!(client.renamed(&buffer, marked, new), Ok(SHAPES.replace(old, new)));
    }
    let refusal = client.renamed(&buffer, "double w|idth", "side").unwrap_err();
    assert!(
        refusal.contains("would mean the variable `side`, and not the field `Rect.width`"),
        "{refusal}"
    );
}

#[test]
fn a_class_takes_its_file_along() {
    let edits = json!({ "documentChanges": true, "resourceOperations": ["rename"] });
    let mut client = Client::with(json!({ "workspace": { "workspaceEdit": edits } }), Value::Null);
    client.folder.write("Zoo.java", "class Zoo { make() { return Cat.tabby(); } }").unwrap();
    client.folder.write("Other.fgj", "class Other { Cat cat; }").unwrap();
    let cat = client.open("Cat.java", "public class Cat { static tabby() { return new Cat(); } }");
    let changes = &client.rename(&cat, "C|at", "Lion")["result"]["documentChanges"];
    assert_eq!(cat.edited(&changes[0]["edits"]), cat.text.replace("Cat", "Lion"));
    assert_eq!(
        changes[1]["textDocument"],
        json!({ "uri": client.uri("Zoo.java"), "version": null })
    );
    assert_eq!(
        changes[2],
        json!({ "kind": "rename", "oldUri": cat.uri, "newUri": client.uri("Lion.java") })
    );
}

#[test]
fn symbols_have_interfaces_and_nothing_that_lowering_made() {
    let mut client = Client::start();
    let buffer = client.open("Shapes.java", SHAPES);
    let symbols = client.ask("documentSymbol", &buffer, Value::Null);
    assert_eq!([0, 2].map(|at| symbols[at]["kind"].clone()), [11, 5]);
    assert_eq!(
        strings(&symbols[2]["children"], "name"),
        ["width", "height", "Rect", "area", "half", "square"]
    );
}

/// Asks at the `|` of `typed`, which goes in before `next`.
fn while_typing(client: &mut Client, method: &str, next: &str, typed: &str) -> Value {
    let text = SHAPES.replacen(next, &format!("{}\n{next}", typed.replace('|', "")), 1);
    let buffer = client.open("Shapes.java", &text);
    client.ask_at(method, &buffer, &format!("{typed}\n{next}"))
}

#[test]
fn completion_knows_locals_lambdas_statics_and_privacy() {
    let mut client = Client::start();
    for (next, typed, wanted) in [
        ("return by", "var same = tile; return same.|", "area isLarge"),
        ("return by", "var x = Rect.|", "square"),
        ("return by", "var x = by(s -> s.|, tile);", "area isLarge"),
        ("return by", "Measure m = s -> s.ar|", "area isLarge"),
        ("return by", "var x = by((Sized s) -> 1.0 + s.| oops", "area isLarge"),
        ("return by", "if (Math.|", "abs ceil floor max min pow sqrt PI"),
        ("return by", "var x = Integer.|", "parseInt toString"),
        ("return new Tile", "return new Rect(side).|", "width height area half"),
        ("return area() >", "return this.|", "area isLarge"),
        (
            "return by",
            "var x = by(s -> t|",
            "s tile price cost by Object Sized Measure Rect Tile Floor",
        ),
        ("return new Tile", "if (|", "side square Object Sized Measure Rect Tile Floor"),
    ] {
        let found = strings(&while_typing(&mut client, "completion", next, typed), "label");
        let library = ["Comparable", "Bool", "Int", "Double", "String", "Function", "Function2"];
        let own: Vec<_> =
            found.into_iter().filter(|name| !library.contains(&name.as_str())).collect();
        assert_eq!(own.join(" "), wanted, "{typed}");
    }
}

#[test]
fn signature_help_knows_every_kind_of_call() {
    let mut client = Client::start();
    for (typed, wanted, argument) in [
        ("var x = by(s -> { return 1.0; }, |", "Double Floor.by(Measure measure, Sized one)", 1),
        ("var x = Rect.square(price > (1 + |", "Tile Rect.square(Double side)", 0),
        ("var x = new Rect(|", "new Rect(double side)", 0),
        ("var x = Integer.toString(|", "String Int.toString(Int value)", 0),
        ("var f = s -> 1.0; return f.of(|", "Double Measure.of(Sized shape)", 0),
        ("var x = Math.pow(2.0, |", "Double pow(Double a, Double b)", 1),
        ("var x = by(s -> s.isLarge(|) ? 1.0 : 2.0, tile);", "Bool Sized.isLarge()", 0),
    ] {
        let help = while_typing(&mut client, "signatureHelp", "return by", typed);
        let labels = strings(&help["signatures"], "label");
        assert!(
            labels.contains(&wanted.to_owned()) && help["activeParameter"] == argument,
            "{typed}: {help}"
        );
    }
}

#[test]
fn types_are_written_as_java_spells_them() {
    let mut client = Client::start();
    let buffer = client.open("Shapes.java", SHAPES);
    let java = fgj_testsuite::fgj(&["infer", "--java", "-"], SHAPES).success().unwrap();
    assert!(java.contains("static Tile square(double side)"));
    assert_eq!(client.actions(&buffer, "|package", json!(["source"]))[0].1, java);
    let written = &client.actions(&buffer, "default |isLarge", json!(["refactor"]))[0].1;
    assert_eq!(*written, SHAPES.replace("isLarge", "boolean isLarge"));
}

#[test]
fn each_suggestion_is_a_quick_fix() {
    let mut client = Client::start();
    for (right, wrong, marked) in
        [("new Tile", "Tile", "return T|ile"), ("* height", "* heigth", "hei|gth")]
    {
        let buffer = client.open("Shapes.java", &SHAPES.replace(right, wrong));
        let fixes = client.actions(&buffer, marked, json!(["quickfix"]));
        assert_eq!(fixes.first().map(|(_, text)| text.as_str()), Some(SHAPES), "{wrong}");
    }
}

#[test]
fn every_request_is_answered_at_every_stage_of_typing() {
    let mut client = Client::start();
    let ends = SHAPES.match_indices(['.', '(', ',', '>', '=', '{']).map(|(at, _)| at + 1);
    for end in ends {
        let rest = &SHAPES[SHAPES[end..].find('\n').map_or(SHAPES.len(), |length| end + length)..];
        let buffer = client.open("Typing.java", &[&SHAPES[..end], rest].concat());
        let params = json!({ "position": buffer.at(&format!("{}|", &SHAPES[..end])), "range": buffer.whole() });
        for method in [
            "hover",
            "references",
            "documentSymbol",
            "inlayHint",
            "completion",
            "signatureHelp",
            "codeAction",
        ] {
            client.ask(method, &buffer, params.clone());
        }
        assert!(
            client.codes(&buffer).iter().all(|code| code.starts_with(['E', 'W'])),
            "{}",
            buffer.text
        );
    }
}
