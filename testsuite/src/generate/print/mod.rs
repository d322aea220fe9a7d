//! A model as source text, with all of its annotations, some or none.

mod bodies;

use std::fmt::{self, Debug, Display, Formatter};

use super::model::{
    AND, APPLY, BOOL, Class, ClassKind, DOUBLE, Expr, FUNCTION, Form, Generic, INT, Kind, Lambda,
    Method, OBJECT, Program, STRING, Type,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Annotated,
    /// With a random part of the annotations, which is the same each time.
    Partial,
    /// With only the type parameters that casts name.
    Stripped,
}

impl Program {
    /// With the main expression. In Java that is `Main.result()`.
    pub fn print(&self, style: Style) -> String {
        let printer = Printer { program: self, style, class: None };
        let main = self.main.iter().map(|main| match self.is_java {
            true => "Main.result()\n".to_owned(),
            false => printer.expr(main) + "\n",
        });
        [self.print_classes(style)].into_iter().chain(main).collect()
    }

    /// Without the main expression, so that Java is a file for javac.
    pub fn print_classes(&self, style: Style) -> String {
        let printer = |class| Printer { program: self, style, class };
        let import =
            self.class(FUNCTION).map(|_| "import java.util.function.Function;\n".to_owned());
        let classes = self.classes.iter().filter(|class| class.name != FUNCTION);
        let classes = classes.map(|class| printer(Some(class.name)).class(class));
        let main = self.main.iter().filter(|_| self.is_java).map(|main| {
            let result = if style == Style::Annotated { "Object " } else { "" };
            format!(
                "class Main {{ static {result}result() {{ {} }} }}\n",
                printer(None).statements(main)
            )
        });
        import.into_iter().chain(classes).chain(main).collect()
    }
}

impl Debug for Program {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "\n{}", self.print(Style::Annotated))
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let names = [
            (OBJECT, "Object"),
            (INT, "Integer"),
            (DOUBLE, "Double"),
            (BOOL, "Boolean"),
            (STRING, "String"),
        ];
        match names.iter().find(|(ty, _)| ty == self) {
            Some((_, name)) => f.write_str(name),
            None if self.name == AND => write!(f, "{} & {}", self.args[0], self.args[1]),
            None if self.name == FUNCTION => write!(f, "Function{}", angled(&self.args)),
            None => write!(f, "{}{}", self.name, angled(&self.args)),
        }
    }
}

impl Type {
    /// As a primitive type, if it has one.
    fn unboxed(&self) -> String {
        let names = [(INT, "int"), (DOUBLE, "double"), (BOOL, "boolean")];
        names
            .iter()
            .find(|(ty, _)| ty == self)
            .map_or_else(|| self.to_string(), |&(_, name)| name.into())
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
    /// The class that is being printed.
    class: Option<char>,
}

impl Printer<'_> {
    fn class(&self, class: &Class) -> String {
        let fields: String =
            class.fields.iter().map(|(name, ty)| self.field(class, *name, ty)).collect();
        let methods = class.methods.iter().map(|method| self.method(class, method));
        let members: String = self
            .constructor(class)
            .into_iter()
            .chain(methods)
            .map(|it| format!("\n  {it}"))
            .collect();
        let end = if members.is_empty() { " }" } else { "\n}" };
        let (keyword, link) = match class.kind {
            ClassKind::Plain => ("class", "implements"),
            ClassKind::Abstract => ("abstract class", "implements"),
            ClassKind::Final => ("final class", "implements"),
            ClassKind::Interface => ("interface", "extends"),
        };
        let parent =
            if class.kind == ClassKind::Interface { String::new() } else { extends(&class.parent) };
        let interfaces = match list(class.interfaces.iter()) {
            none if none.is_empty() => none,
            some => format!(" {link} {some}"),
        };
        let (name, generics) = (class.name, angled(&class.generics));
        format!("{keyword} {name}{generics}{parent}{interfaces} {{{fields}{members}{end}\n")
    }

    /// In Java it is private if only its own class reads a field of that name, and only of `this`.
    fn field(&self, class: &Class, name: char, ty: &Type) -> String {
        if !self.program.is_java {
            return format!(" {ty} {name};");
        }
        let bodies =
            self.program.methods().map(|(owner, method)| (owner.name == class.name, &method.body));
        let is_private = bodies.chain(self.program.main.iter().map(|main| (false, main))).all(
            |(is_own, body)| {
                let mut reads =
                    body.parts().into_iter().filter(|expr| expr.kind == Kind::Field(name));
                reads.all(|read| is_own && read.operands[0].kind == Kind::This)
            },
        );
        format!(" {}final {} {name};", if is_private { "private " } else { "" }, ty.unboxed())
    }

    fn constructor(&self, class: &Class) -> Option<String> {
        let fields =
            self.program.is_java.then(|| self.program.fields(&class.this(), &class.generics));
        let fields =
            fields.filter(|fields| !fields.is_empty() && class.kind != ClassKind::Interface)?;
        let params = fields.iter().map(|(name, ty)| format!("{} {name}", ty.unboxed()));
        let params = self.in_constructor_order(class.name, params.collect());
        let inherited = fields[..fields.len() - class.fields.len()].iter();
        let inherited = self.in_constructor_order(
            class.parent.name,
            inherited.map(|(name, _)| name.to_string()).collect(),
        );
        let assignments: String =
            class.fields.iter().map(|(name, _)| format!(" this.{name} = {name};")).collect();
        Some(format!("{}({params}) {{ super({inherited});{assignments} }}", class.name))
    }

    fn in_constructor_order(&self, class: char, mut items: Vec<String>) -> String {
        if self.program.class(class).is_some_and(|class| class.is_reversed) {
            items.reverse();
        }
        items.join(", ")
    }

    fn method(&self, class: &Class, method: &Method) -> String {
        let signature = &method.signature;
        let written = |ty: &Type, position: Option<usize>| match self
            .keeps(method, position.map_or(1, |at| 2 + at))
        {
            true => self.spelt(method.name, position, ty) + " ",
            false => String::new(),
        };
        let params = signature
            .params
            .iter()
            .enumerate()
            .map(|(i, ty)| format!("{}x{i}", written(ty, Some(i))));
        let has_generics = self.keeps_generics(method) && !signature.generics.is_empty();
        let generics = if has_generics { angled(&signature.generics) + " " } else { String::new() };
        let head = format!(
            "{generics}{}{}({})",
            written(&signature.result, None),
            method_name(method.name),
            list(params)
        );
        let modifiers = match (method.form, class.kind) {
            _ if !self.program.is_java => "",
            (Form::Static, _) => "static ",
            (Form::Abstract, ClassKind::Interface) => "",
            (Form::Abstract, _) => "public abstract ",
            (Form::Instance, ClassKind::Interface) => "default ",
            (Form::Instance, _) if self.program.inherited(class, method.name).is_some() => {
                "@Override public "
            }
            (Form::Instance, _) => "public ",
        };
        match method.form {
            Form::Abstract => format!("{modifiers}{head};"),
            _ => format!("{modifiers}{head} {{ {} }}", self.statements(&method.body)),
        }
    }

    /// A parameter's type, or without a position the result. In Java `int` does not override a type
    /// parameter, so it is primitive only where all methods of the name agree.
    fn spelt(&self, name: char, position: Option<usize>, ty: &Type) -> String {
        let mut homonyms = self.program.methods().filter(|(_, method)| method.name == name);
        let all_agree = homonyms.all(|(_, Method { signature, .. })| {
            position.map_or(Some(&signature.result), |at| signature.params.get(at)) == Some(ty)
        });
        if all_agree { ty.unboxed() } else { ty.to_string() }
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
            Kind::Let(_, ty) => self.keeps_if(expr.kept) && ty.mentions(&signature.generics),
            Kind::New(Type { args, .. })
            | Kind::Call(_, args)
            | Kind::StaticCall(_, _, args)
            | Kind::Lambda(Lambda { params: args, .. }) => {
                self.keeps_if(expr.kept) && args.iter().any(|ty| ty.mentions(&signature.generics))
            }
            _ => false,
        };
        self.keeps(method, 0)
            || types().all(|(_, bit)| self.keeps(method, bit))
            || types().any(|(ty, bit)| self.keeps(method, bit) && ty.mentions(&signature.generics))
            || method.body.parts().into_iter().any(is_named)
    }
}

fn method_name(name: char) -> String {
    if name == APPLY { "apply".to_owned() } else { name.to_string() }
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
