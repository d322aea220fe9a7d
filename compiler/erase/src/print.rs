//! The erased program as FJ source text.

use fgj_syntax::Ident;
use fgj_types::{ClassId, Expr, ExprKind, MethodId};

use crate::Erasure;

impl Erasure<'_, '_> {
    /// The user's classes and the main expression. The library's classes are imported from the
    /// package `fj`, which holds their erasure: FJ has no raw types to name the generic ones by.
    pub fn print(self) -> String {
        let classes = self.program.classes.iter_enumerated().skip(1);
        let (library, own): (Vec<_>, Vec<_>) = classes.partition(|(_, class)| class.in_library);
        let import =
            |&(id, _): &(ClassId, _)| format!("import fj.{};\n", self.program.class_name(id));
        let imports: String = library.iter().map(import).collect();
        let classes = own.iter().map(|&(id, _)| self.print_class(id));
        let main = self.program.main.map(|main| {
            let mut printer = Printer { erasure: self, body: None, text: String::new() };
            printer.expr(main, Precedence::Conditional);
            printer.text + "\n"
        });
        let parts: Vec<String> = [imports]
            .into_iter()
            .chain(classes)
            .chain(main)
            .filter(|part| !part.is_empty())
            .collect();
        parts.join("\n")
    }

    /// E-CLASS
    pub fn print_class(self, class: ClassId) -> String {
        let mut printer = Printer { erasure: self, body: None, text: String::new() };
        printer.class(class);
        printer.text
    }
}

/// How tightly an expression binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Conditional,
    Cast,
    Receiver,
}

struct Printer<'e, 'a> {
    erasure: Erasure<'e, 'a>,
    body: Option<MethodId>,
    text: String,
}

impl<'e, 'a> Printer<'e, 'a> {
    fn push(&mut self, pieces: &[&str]) {
        pieces.iter().for_each(|piece| self.text.push_str(piece));
    }

    fn name(&self, name: Ident) -> &'e str {
        &self.erasure.program.names[name.symbol]
    }

    fn class_name(&self, class: ClassId) -> &'e str {
        self.erasure.program.class_name(class)
    }

    fn class(&mut self, class: ClassId) {
        let program = self.erasure.program;
        let parent = program.parent(class).unwrap_or(ClassId::OBJECT);
        self.push(&[
            "class ",
            self.class_name(class),
            " extends ",
            self.class_name(parent),
            " {\n",
        ]);
        for (ty, name) in self.own_fields(class) {
            self.push(&["  ", ty, " ", name, ";\n"]);
        }
        if program[class].native.is_none() {
            self.constructor(class);
        }
        program[class].methods.iter().for_each(|&method| self.method(method));
        self.push(&["}\n"]);
    }

    /// The erased type and the name of each field that the class itself declares.
    fn own_fields(&self, class: ClassId) -> Vec<(&'e str, &'e str)> {
        let fields = self.erasure.program[class].fields.iter().enumerate();
        fields
            .map(|(index, field)| {
                (self.class_name(self.erasure.field(class, index)), self.name(field.name))
            })
            .collect()
    }

    /// E-CONSTRUCTOR
    fn constructor(&mut self, class: ClassId) {
        let program = self.erasure.program;
        let owners: Vec<ClassId> = program.ancestors(class).collect();
        let fields: Vec<_> =
            owners.iter().rev().flat_map(|&owner| self.own_fields(owner)).collect();
        let (inherited, own) = fields.split_at(program[class].inherited_fields as usize);
        let params: Vec<String> = fields.iter().map(|(ty, name)| format!("{ty} {name}")).collect();
        let passed_up: Vec<&str> = inherited.iter().map(|&(_, name)| name).collect();
        self.push(&["  ", self.class_name(class), "(", &params.join(", "), ") { "]);
        self.push(&["super(", &passed_up.join(", "), "); "]);
        own.iter().for_each(|&(_, name)| self.push(&["this.", name, " = ", name, "; "]));
        self.push(&["}\n"]);
    }

    /// E-METHOD
    fn method(&mut self, id: MethodId) {
        let (erasure, method) = (self.erasure, &self.erasure.program[id]);
        let names: Vec<&str> = method.params.iter().map(|&param| self.name(param)).collect();
        let typed =
            |(position, name)| format!("{} {name}", self.class_name(erasure.param(id, position)));
        let params: Vec<String> = names.iter().enumerate().map(typed).collect();
        let name = self.name(method.name);
        self.push(&[
            "  ",
            self.class_name(erasure.result(id)),
            " ",
            name,
            "(",
            &params.join(", "),
            ") { return ",
        ]);
        if method.is_abstract() {
            // The call has the method's own erased type, and casts would hide that it is abstract.
            self.push(&["this.", name, "(", &names.join(", "), ")"]);
        } else {
            self.body = Some(id);
            self.expr(method.body, Precedence::Conditional);
        }
        self.push(&["; }\n"]);
    }

    /// Prints `|e|` for a place that needs at least this precedence.
    fn expr(&mut self, expr: &Expr<'a>, needed: Precedence) {
        let synthetic = self.erasure.synthetic_cast(expr, self.body);
        let has = match expr.kind {
            ExprKind::Conditional { .. } => Precedence::Conditional,
            ExprKind::Cast { .. } => Precedence::Cast,
            _ if synthetic.is_some() => Precedence::Cast,
            _ => Precedence::Receiver,
        };
        self.push(&[if has < needed { "(" } else { "" }]);
        synthetic.into_iter().for_each(|class| self.cast(class));
        match expr.kind {
            ExprKind::Field { receiver, name } => self.member(receiver, name),
            ExprKind::Call { receiver, name, args, .. } => {
                self.member(receiver, name);
                self.args(args);
            }
            ExprKind::New { class, args, .. } => {
                self.push(&["new ", self.class_name(class)]);
                self.args(args);
            }
            ExprKind::Cast { operand, .. } => {
                self.cast(self.erasure.class_of(expr, self.body));
                self.expr(operand, Precedence::Cast);
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                self.expr(condition, Precedence::Cast);
                self.push(&[" ? "]);
                self.expr(then, Precedence::Conditional);
                self.push(&[" : "]);
                self.expr(otherwise, Precedence::Conditional);
            }
            _ => self.leaf(expr),
        }
        self.push(&[if has < needed { ")" } else { "" }]);
    }

    #[inline(never)]
    fn leaf(&mut self, expr: &Expr<'a>) {
        match (expr.kind, self.body) {
            (ExprKind::This, _) => self.push(&["this"]),
            (ExprKind::Var(position), Some(method)) => {
                self.push(&[self.name(self.erasure.program[method].params[position as usize])]);
            }
            (ExprKind::Literal { value, .. }, _) => self.push(&[&value.to_string()]),
            _ => unreachable!("a well-typed program has no other expression without operands"),
        }
    }

    fn cast(&mut self, class: ClassId) {
        self.push(&["(", self.class_name(class), ") "]);
    }

    fn member(&mut self, receiver: &Expr<'a>, name: Ident) {
        self.expr(receiver, Precedence::Receiver);
        self.push(&[".", self.name(name)]);
    }

    fn args(&mut self, args: &[Expr<'a>]) {
        self.push(&["("]);
        for (position, arg) in args.iter().enumerate() {
            self.push(&[if position == 0 { "" } else { ", " }]);
            self.expr(arg, Precedence::Conditional);
        }
        self.push(&[")"]);
    }
}
