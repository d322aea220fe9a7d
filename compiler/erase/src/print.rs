//! The erased program as source text.

use std::collections::HashMap;

use fgj_source::{Code, Diagnostic};
use fgj_syntax::Symbol;
use fgj_term::{Layout, Printer};
use fgj_types::{ClassId, ClassKind, MethodId, Program};

use crate::Erasure;
use crate::families::is_imported;

/// The erasure writes each static call as `C.m(..)`, where a variable or a field `C` would be taken
/// for the receiver. So those get a name that the program does not use.
pub(crate) fn renamed(program: &Program) -> HashMap<Symbol, String> {
    let library = program.classes.iter().filter(|class| class.in_library);
    let fixed: Vec<Symbol> =
        library.flat_map(|class| class.fields).map(|field| field.name.symbol).collect();
    let statics = program.methods.iter().filter(|method| method.is_static);
    let rename = |name: Symbol| {
        let mut unused = program.names[name].to_owned();
        while program.names.get(&unused).is_some() {
            unused.push('_');
        }
        (name, unused)
    };
    statics
        .map(|method| program[method.class].name)
        .filter(|name| !fixed.contains(name))
        .map(rename)
        .collect()
}

impl<'a> Erasure<'_, 'a> {
    /// The user's classes and the main expression. The library's classes are imported from the
    /// package `fj`, which holds their erasure: FJ has no raw types to name the generic ones by.
    pub fn print(&self) -> Result<String, Diagnostic> {
        if let Some(method) = self.families.too_narrow {
            return Err(self.needs_a_bridge(method));
        }
        let classes = self.program.classes.indices().skip(1);
        let (library, own): (Vec<_>, Vec<_>) =
            classes.partition(|&id| is_imported(self.program, id));
        let import = |&id: &ClassId| format!("import fj.{};\n", self.program.class_name(id));
        let imports: String = library.iter().map(import).collect();
        let classes = own.iter().map(|&id| self.print_class(id));
        let main = self
            .program
            .main
            .map(|main| self.printer(0).expression(&self.term(main, None, None, &[])).text + "\n");
        let parts = [imports].into_iter().chain(classes).chain(main);
        Ok(parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n"))
    }

    /// E-CLASS
    pub fn print_class(&self, id: ClassId) -> String {
        let (program, class) = (self.program, &self.program[id]);
        let (name, parent) =
            (program.class_name(id), program.parent(id).unwrap_or(ClassId::OBJECT));
        let header = format!("class {name} extends {}", program.class_name(parent));
        let (mut text, before_interfaces) = match class.kind {
            ClassKind::Interface => (format!("interface {name}"), " extends "),
            ClassKind::Abstract => (format!("abstract {header}"), " implements "),
            ClassKind::Final => (format!("final {header}"), " implements "),
            ClassKind::Plain => (header, " implements "),
        };
        let interfaces = class.interfaces.iter().filter_map(|written| written.ty.as_class());
        for (position, (interface, _)) in interfaces.enumerate() {
            text.extend([
                if position == 0 { before_interfaces } else { ", " },
                program.class_name(interface),
            ]);
        }
        text += " {\n";
        for ((ty, name), field) in self.own_fields(id).zip(class.fields) {
            text += &format!("  {}{ty} {name};\n", if field.is_private { "private " } else { "" });
        }
        if class.native.is_none() && class.kind != ClassKind::Interface {
            text += &self.constructor(id);
        }
        text.extend(class.methods.iter().map(|&method| self.method(method)));
        text + "}\n"
    }

    /// The erased type and the name of each field that the class itself declares.
    fn own_fields(&self, class: ClassId) -> impl Iterator<Item = (&str, &str)> {
        self.program[class].fields.iter().enumerate().map(move |(index, field)| {
            (
                self.program.class_name(self.field(class, index)),
                self.printer(0).variable(field.name.symbol),
            )
        })
    }

    /// E-CONSTRUCTOR
    fn constructor(&self, class: ClassId) -> String {
        let program = self.program;
        let owners: Vec<ClassId> = program.ancestors(class).collect();
        let fields: Vec<_> =
            owners.iter().rev().flat_map(|&owner| self.own_fields(owner)).collect();
        let (inherited, own) = fields.split_at(program[class].inherited_fields as usize);
        let params: Vec<String> = fields.iter().map(|(ty, name)| format!("{ty} {name}")).collect();
        let passed_up: Vec<&str> = inherited.iter().map(|&(_, name)| name).collect();
        let assigned: String =
            own.iter().flat_map(|&(_, name)| ["this.", name, " = ", name, "; "]).collect();
        let name = program.class_name(class);
        format!(
            "  {name}({}) {{ super({}); {assigned}}}\n",
            params.join(", "),
            passed_up.join(", ")
        )
    }

    /// E-METHOD
    fn method(&self, id: MethodId) -> String {
        let (program, method) = (self.program, &self.program[id]);
        let name = &program.names[method.name.symbol];
        let names: Vec<&str> =
            method.params.iter().map(|param| self.printer(0).variable(param.symbol)).collect();
        let typed = |(&class, name)| format!("{} {name}", program.class_name(class));
        let params: Vec<String> = self.families.params(id).iter().zip(&names).map(typed).collect();
        let modifiers =
            match (method.is_private, method.is_static, program.is_interface(method.class)) {
                (true, true, _) => "private static ",
                (true, ..) => "private ",
                (_, true, _) => "static ",
                (.., true) if method.has_body() => "default ",
                (.., false) if !method.has_body() => "abstract ",
                _ => "",
            };
        let body = if !method.has_body() {
            ";".to_owned()
        } else if method.is_abstract() {
            // The call has the method's own erased type, and casts would hide that it is abstract.
            format!(" {{ return this.{name}({}); }}", names.join(", "))
        } else {
            format!(" {}", self.printer(1).block(&self.term(method.body, Some(id), None, &[])).text)
        };
        let result = program.class_name(self.families.result(id));
        format!("  {modifiers}{result} {name}({}){body}\n", params.join(", "))
    }

    /// The text is in proportion to the source, and needs no limit.
    fn printer(&self, depth: usize) -> Printer<'_, 'a> {
        Printer {
            limit: usize::MAX,
            renamed: Some(&self.renamed),
            ..Printer::new(self.program, Layout::Indented(depth))
        }
    }

    #[cold]
    fn needs_a_bridge(&self, of_library: MethodId) -> Diagnostic {
        let program = self.program;
        let is_other_root = |&method: &MethodId| {
            method != of_library
                && program[method].overrides.is_empty()
                && self.families.are_related(method, of_library)
        };
        let name = program.method_name(of_library);
        let message =
            format!("the erasure would need a bridge method for `{name}`, and FJ has none");
        let others = program.methods.indices().filter(is_other_root);
        let label =
            format!("one method implements both this and `{name}`, whose erased parameters differ");
        others
            .fold(Diagnostic::new(Code::NeedsBridge, message), |all, m| {
                all.label(program[m].name.span, &label)
            })
            .help("give this method another name; `fgj run` and `fgj java` work as it is")
    }
}
