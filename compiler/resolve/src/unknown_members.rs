//! What to say about a field or a method that no class declares.

use std::collections::BTreeSet;

use bumpalo::Bump;
use fgj_source::{Code, Diagnostic, Sources};
use fgj_stdlib::{LibraryFile, Package};
use fgj_syntax::errors::{self, count};
use fgj_syntax::{Ident, Parser, Symbol};
use fgj_types::{ClassId, MethodId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::resolver::Resolver;
use crate::suggest::respell;
use crate::unknown_names::library_counterpart;

pub(crate) struct UnknownMember {
    pub name: Ident,
    /// A field has none.
    pub arity: Option<usize>,
    /// The class of the receiver, where the text shows it.
    pub receiver: Option<ClassId>,
}

impl Resolver<'_> {
    /// Comes last, as a member is not at fault if its class is only missing an import.
    pub fn report_unknown_members(&mut self) {
        if self.unknown_members.is_empty() {
            return;
        }
        let library = library_members(fgj_stdlib::FILES);
        let lacks_import = self.unknown_classes.keys().any(|&name| {
            let name = &self.program.names[name];
            fgj_stdlib::file_of(library_counterpart(name).unwrap_or(name)).is_some()
        });
        let lacks_java =
            self.unknown_classes.keys().any(|name| self.java_imports.contains_key(name));
        let mut methods_named = FxHashMap::<Symbol, MethodId>::default();
        for (id, method) in self.program.methods.iter_enumerated().filter(|(_, m)| !m.is_synthetic)
        {
            methods_named.entry(method.name.symbol).or_insert(id);
        }
        // The slip may be in the declaration, so one error stands for all uses of a name.
        let mut reported = FxHashMap::default();
        for member in std::mem::take(&mut self.unknown_members) {
            let in_library = library.get(self.text(member.name)).map(String::as_str);
            if lacks_import && in_library.is_some() || lacks_java && member.receiver.is_none() {
                continue;
            }
            let key = (member.name.symbol, member.arity);
            if let Some(&position) = reported.get(&key) {
                errors::add_use(&mut self.diagnostics[position], member.name.span);
                continue;
            }
            let method = match member.receiver {
                Some(class) => self.program.find_method(class, member.name.symbol),
                None => methods_named.get(&member.name.symbol).copied(),
            };
            if let Some((given, method)) = member.arity.zip(method) {
                self.diagnostics.push(self.wrong_arity(member.name, given, method));
            } else {
                reported.insert(key, self.diagnostics.len());
                self.diagnostics.push(self.unknown_member(&member, method.is_some(), in_library));
            }
        }
    }

    fn wrong_arity(&self, call: Ident, given: usize, method: MethodId) -> Diagnostic {
        let given = count(given, "argument");
        let (declared, name) = (&self.program[method], self.program.method_name(method));
        let takes = format!("`{name}` takes {}", count(declared.params.len(), "argument"));
        if declared.is_static {
            return Diagnostic::new(Code::UnknownMember, format!("`{name}` is static"))
                .label(call.span, "called on an object")
                .help(format!("call it as `{name}(..)`"));
        }
        let message = format!("no method `{}` can be called with {given}", self.text(call));
        Diagnostic::new(Code::ArgumentCount, message)
            .label(call.span, format!("given {given}"))
            .label(declared.name.span, takes)
    }

    fn unknown_member(
        &self,
        member: &UnknownMember,
        is_method: bool,
        in_library: Option<&str>,
    ) -> Diagnostic {
        let name = self.text(member.name);
        let kind = if member.arity.is_some() { "method" } else { "field" };
        let message = match member.receiver {
            Some(class) => format!("`{}` has no {kind} `{name}`", self.program.class_name(class)),
            None => format!("no class has a {kind} `{name}`"),
        };
        let error =
            Diagnostic::new(Code::UnknownMember, message).label(member.name.span, "not declared");
        let is_field = match member.receiver {
            Some(class) => self.program.find_field(class, member.name.symbol).is_some(),
            None => self.field_names.contains(&member.name.symbol),
        };
        let help = if is_method {
            format!("`{name}` is a method; call it as `{name}(..)`")
        } else if is_field {
            format!("`{name}` is a field; leave out the parentheses")
        } else if let Some(meant) = self.closest_member(member) {
            return respell(error, member.name.span, meant);
        } else if let Some(members) = member.receiver.and_then(|class| self.offered_by(class)) {
            format!("it has {members}")
        } else if matches!(name, "equals" | "hashCode" | "toString" | "getClass" | "clone") {
            "unlike Java's, FGJ's `Object` has no methods; declare it in your class".to_owned()
        } else if let (Some(class), None) = (in_library, member.receiver) {
            format!("`std.{class}` has one: add `import std.{class};`")
        } else {
            return error;
        };
        error.help(help)
    }

    /// All members of a library class, whose text the user has not seen.
    fn offered_by(&self, class: ClassId) -> Option<String> {
        let program = &self.program;
        if class == ClassId::OBJECT || !program[class].in_library {
            return None;
        }
        let classes = || program.ancestors(class).map(|class| &program[class]);
        let fields = classes().flat_map(|class| class.fields).map(|field| field.name);
        let methods = classes().flat_map(|class| class.methods).map(|&method| program[method].name);
        let names: BTreeSet<&str> = fields.chain(methods).map(|name| self.text(name)).collect();
        Some(Vec::from_iter(names).join(", "))
    }

    /// Looks in the receiver's class if that is known, and at members of the right shape first.
    fn closest_member(&self, member: &UnknownMember) -> Option<&str> {
        let program = &self.program;
        let classes = || {
            let own = member.receiver.map(|class| program.all_ancestors(class));
            let all = own.is_none().then(|| program.classes.indices());
            self.suggester.afford(own.into_iter().flatten().chain(all.into_iter().flatten()))
        };
        let members = || {
            self.suggester.afford(classes().flat_map(|class| {
                let fields = program[class].fields.iter().map(|field| (field.name, None));
                let methods = program[class].methods.iter().map(|&method| &program[method]);
                let methods = methods.filter(|method| !method.is_synthetic);
                fields.chain(methods.map(|method| (method.name, Some(method.params.len()))))
            }))
        };
        let fitting = members().filter(|&(_, arity)| arity == member.arity);
        let mut seen = FxHashSet::default();
        let names = fitting.chain(members()).filter(|(name, _)| seen.insert(name.symbol));
        let names = names.map(|(name, _)| self.text(name));
        self.suggester.closest(self.text(member.name), names)
    }
}

/// For the name of each member in the whole library, the first class that declares it.
pub(crate) fn library_members(
    files: impl IntoIterator<Item = &'static LibraryFile>,
) -> FxHashMap<String, String> {
    let (arena, mut sources) = (Bump::new(), Sources::default());
    let mut parser = Parser::new(&arena);
    let mut members = FxHashMap::default();
    for library in files {
        let id = sources.add(library.name(Package::Std), library.text(Package::Std));
        for class in parser.file(&sources, id).classes {
            let text = |name: Ident| parser.names[name.symbol].to_owned();
            for name in class.fields().map(|f| f.name).chain(class.methods().map(|m| m.name)) {
                members.entry(text(name)).or_insert_with(|| text(class.header.name));
            }
        }
    }
    members
}
