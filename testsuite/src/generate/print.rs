//! A model as source text, with all of its annotations, some or none.

use std::fmt::{self, Debug, Display, Formatter};

use super::model::{Class, Expr, Generic, Kind, Method, OBJECT, Program, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Annotated,
    /// With a random part of the annotations, which is the same each time.
    Partial,
    /// With only the type parameters that casts name.
    Stripped,
}

impl Program {
    pub fn print(&self, style: Style) -> String {
        let printer = Printer { program: self, style };
        let classes = self.classes.iter().map(|class| printer.class(class));
        classes.chain(self.main.iter().map(|main| printer.expr(main) + "\n")).collect()
    }
}

impl Debug for Program {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "\n{}", self.print(Style::Annotated))
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if *self == OBJECT {
            f.write_str("Object")
        } else {
            write!(f, "{}{}", self.name, angled(&self.args))
        }
    }
}

impl Display for Generic {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}{}", self.name, extends(&self.bound))
    }
}

struct Printer<'p> {
    program: &'p Program,
    style: Style,
}

impl Printer<'_> {
    fn class(&self, class: &Class) -> String {
        let fields: String =
            class.fields.iter().map(|(name, ty)| format!(" {ty} {name};")).collect();
        let methods: String =
            class.methods.iter().map(|method| format!("\n  {}", self.method(method))).collect();
        let end = if methods.is_empty() { " }" } else { "\n}" };
        format!(
            "class {}{}{} {{{fields}{methods}{end}\n",
            class.name,
            angled(&class.generics),
            extends(&class.parent)
        )
    }

    fn method(&self, method: &Method) -> String {
        let signature = &method.signature;
        let written =
            |ty: &Type, bit| if self.keeps(method, bit) { format!("{ty} ") } else { String::new() };
        let params = signature
            .params
            .iter()
            .enumerate()
            .map(|(i, ty)| format!("{}x{i}", written(ty, 2 + i)));
        let has_generics = self.keeps_generics(method) && !signature.generics.is_empty();
        let generics = if has_generics { angled(&signature.generics) + " " } else { String::new() };
        let (result, body) = (written(&signature.result, 1), self.expr(&method.body));
        format!("{generics}{result}{}({}) {{ return {body}; }}", method.name, list(params))
    }

    fn keeps(&self, method: &Method, bit: usize) -> bool {
        self.keeps_if(method.kept >> bit & 1 == 1)
    }

    fn keeps_if(&self, is_kept: bool) -> bool {
        self.style == Style::Annotated || self.style == Style::Partial && is_kept
    }

    /// They must stay if what is written names them, or if nothing could be added to it.
    fn keeps_generics(&self, method: &Method) -> bool {
        let signature = &method.signature;
        let types = || [&signature.result].into_iter().chain(&signature.params).zip(1..);
        let is_named = |expr: &Expr| match &expr.kind {
            Kind::Cast(ty) => ty.mentions(&signature.generics),
            Kind::New(Type { args, .. }) | Kind::Call(_, args) => {
                self.keeps_if(expr.kept) && args.iter().any(|ty| ty.mentions(&signature.generics))
            }
            _ => false,
        };
        self.keeps(method, 0)
            || types().all(|(_, bit)| self.keeps(method, bit))
            || types().any(|(ty, bit)| self.keeps(method, bit) && ty.mentions(&signature.generics))
            || method.body.parts().into_iter().any(is_named)
    }

    fn expr(&self, expr: &Expr) -> String {
        let receiver = || match &expr.operands[0] {
            cast @ Expr { kind: Kind::Cast(_), .. } => format!("({})", self.expr(cast)),
            other => self.expr(other),
        };
        let args = |first: usize| list(expr.operands[first..].iter().map(|arg| self.expr(arg)));
        match &expr.kind {
            Kind::This => "this".to_owned(),
            Kind::Var(index) => format!("x{index}"),
            Kind::Field(name) => format!("{}.{name}", receiver()),
            Kind::Call(name, type_args) => {
                // Type arguments mean nothing without the list that they stand for.
                let mut callees = self.program.methods().filter(|(_, method)| method.name == *name);
                let is_written =
                    self.keeps_if(expr.kept) && callees.all(|(_, m)| self.keeps_generics(m));
                format!(
                    "{}.{name}{}({})",
                    receiver(),
                    angled(if is_written { type_args } else { &[] }),
                    args(1)
                )
            }
            Kind::New(ty) if self.keeps_if(expr.kept) || *ty == OBJECT => {
                format!("new {ty}({})", args(0))
            }
            Kind::New(ty) => format!("new {}({})", ty.name, args(0)),
            Kind::Cast(ty) => format!("({ty}) {}", args(0)),
        }
    }
}

fn extends(ty: &Type) -> String {
    if *ty == OBJECT { String::new() } else { format!(" extends {ty}") }
}

fn angled(items: &[impl Display]) -> String {
    if items.is_empty() { String::new() } else { format!("<{}>", list(items.iter())) }
}

fn list(items: impl Iterator<Item = impl Display>) -> String {
    items.map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}
