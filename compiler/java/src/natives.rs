//! The native classes, each a box around a Java value.

use fgj_check::Derivation;
use fgj_types::{MethodId, Native, Program};

use crate::names::{ClassNames, identifier};

/// What follows `class NAME extends ...`, up to the methods that FGJ declares.
pub(crate) fn representation(native: Native, name: &str) -> String {
    let java = match native {
        Native::Bool => "boolean",
        Native::Int => "long",
        Native::Double => "double",
        Native::String => "String",
    };
    format!(
        " implements Fgj.Literal {{
  final {java} value;

  {name}({java} value) {{
    this.value = value;
  }}

  @Override
  public String toString() {{
    return Fgj.literal(this.value);
  }}
"
    )
}

/// The result of an abstract method, if it is a native one.
pub(crate) fn implementation(
    program: &Program,
    derivation: &Derivation,
    classes: &ClassNames,
    id: MethodId,
) -> Option<String> {
    let (method, signature) = (&program[id], derivation.signatures[id]);
    let native = program[method.class].native?;
    let args = method.params.iter().zip(signature.params).map(|(param, ty)| {
        let name = identifier(&program.names[param.symbol]);
        // In the erased library, a comparison takes any `Comparable`.
        match ty.as_class().and_then(|(class, _)| program[class].native) {
            Some(_) => format!("{name}.value"),
            None => format!("(({}) {name}).value", &classes[method.class]),
        }
    });
    let operands: Vec<String> = ["this.value".to_owned()].into_iter().chain(args).collect();
    let infix = |operator| operands.join(operator);
    let support = |name| format!("Fgj.{name}({})", operands.join(", "));
    let value = match (&program.names[method.name.symbol], native) {
        ("not", _) => "!this.value".to_owned(),
        ("negate", _) => "-this.value".to_owned(),
        ("toInt", Native::Double) => "(long) this.value".to_owned(),
        ("toDouble", Native::Int) => "(double) this.value".to_owned(),
        ("and", _) => infix(" && "),
        ("or", _) => infix(" || "),
        ("add" | "concat", _) => infix(" + "),
        ("sub", _) => infix(" - "),
        ("mult", _) => infix(" * "),
        ("div", _) => infix(" / "),
        ("rem", _) => infix(" % "),
        ("eq", _) => infix(" == "),
        ("lt", _) => infix(" < "),
        ("le", _) => infix(" <= "),
        ("gt", _) => infix(" > "),
        ("ge", _) => infix(" >= "),
        ("compareTo", _) => support("compare"),
        ("toString", _) => support("literal"),
        (name, _) => support(name),
    };
    Some(format!("new {}({value})", &classes[signature.result.as_class()?.0]))
}
