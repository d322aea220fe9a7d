//! Completing a name: that of a member after `.`, and otherwise one that is in scope.

use fgj_source::{Budget, Span};
use fgj_syntax::unfinished::{self, Before};
use fgj_types::{ClassId, MethodId, Scope, Subst, Ty};
use rustc_hash::FxHashSet;

use crate::probe::{PROBE, Receiver};
use crate::{Analysis, Cancelled, Kind, show};

#[derive(Clone, Debug)]
pub struct Candidate {
    pub name: String,
    pub kind: Kind,
    /// Its type or signature.
    pub detail: String,
}

/// The name before a `.`, where it is that of a class.
#[derive(Clone, Copy)]
pub(crate) enum Qualifier {
    Class(ClassId),
    Math,
}

impl<'a> Analysis<'a> {
    /// What may be written at `cursor`, the likeliest first. Nothing where no name belongs.
    pub fn candidates(
        &self,
        cursor: Span,
        budget: Budget,
    ) -> Result<Option<Vec<Candidate>>, Cancelled> {
        let text = &self.sources()[cursor.file].text[..cursor.start as usize];
        let Some(before) = unfinished::before_name(cursor.file, text) else { return Ok(None) };
        let inside = self.class_at(cursor).map(|(class, _)| class);
        let mut list = List::new(self, inside);
        match before {
            Before::Receiver(receiver) => match self.qualifier(receiver) {
                Some(qualifier) => list.add_statics(qualifier),
                None => {
                    let inside = inside.map(|class| self.program().class_name(class));
                    return self.probe(receiver, cursor, budget, |probed, receiver| {
                        let mut list =
                            List::new(probed, inside.and_then(|name| probed.class_named(name)));
                        list.add_members(&receiver);
                        Some(list.candidates)
                    });
                }
            },
            Before::New => list.add_classes(),
            Before::Nothing => {
                for name in self.variable_names(cursor).into_iter().rev() {
                    let detail = || self.variable_type(name).unwrap_or_default();
                    list.add(self.sources().text(name), Kind::Variable, detail);
                }
                if let Some((class, routine)) = inside.zip(self.routine_at(cursor)) {
                    if !routine.is_static {
                        list.add_members(&self.this(class));
                    }
                    list.add_statics(Qualifier::Class(class));
                }
                list.add_classes();
            }
        }
        Ok(Some(list.candidates))
    }

    pub(crate) fn this(&self, class: ClassId) -> Receiver<'a> {
        let program = self.program();
        Receiver { ty: program[class].self_type, scope: program.scope(class, &[]), is_open: false }
    }

    pub(crate) fn class_named(&self, name: &str) -> Option<ClassId> {
        self.program().class_named.get(&self.program().names.get(name)?).copied()
    }

    /// A variable or a field hides a class of its name.
    pub(crate) fn qualifier(&self, receiver: Span) -> Option<Qualifier> {
        let (program, name) = (self.program(), self.sources().text(receiver));
        let is_variable =
            self.variable_names(receiver).iter().any(|&other| self.sources().text(other) == name);
        let own = self.class_at(receiver).zip(program.names.get(name));
        if is_variable
            || own.is_some_and(|((class, _), name)| program.find_field(class, name).is_some())
        {
            return None;
        }
        self.class_named(name).map(Qualifier::Class).or((name == "Math").then_some(Qualifier::Math))
    }

    /// Those in scope at `place`, from the outside in.
    fn variable_names(&self, place: Span) -> Vec<Span> {
        let text = &self.sources()[place.file].text[..place.start as usize];
        let params = self.routine_at(place).into_iter().flat_map(|routine| routine.params.items);
        let others = unfinished::variables_in_scope(place.file, text).into_iter();
        params.map(|param| param.name.span).chain(others.map(|variable| variable.name)).collect()
    }
}

/// Has each name once.
struct List<'l, 'a> {
    analysis: &'l Analysis<'a>,
    /// The class whose private members may be used.
    inside: Option<ClassId>,
    seen: FxHashSet<(&'l str, Kind)>,
    candidates: Vec<Candidate>,
}

impl<'l, 'a> List<'l, 'a> {
    fn new(analysis: &'l Analysis<'a>, inside: Option<ClassId>) -> Self {
        Self {
            analysis,
            inside,
            seen: FxHashSet::from_iter([(PROBE, Kind::Method)]),
            candidates: Vec::new(),
        }
    }

    /// The receiver's own members first, from its class upwards.
    fn add_members(&mut self, receiver: &Receiver<'a>) {
        let program = self.analysis.program();
        for class in receiver.classes().flat_map(|class| program.all_ancestors(class)) {
            self.add_declared(
                class,
                program.args_at(receiver.ty, class).map(|args| (args, receiver.scope)),
            );
        }
        self.analysis
            .narrowings(receiver)
            .into_iter()
            .for_each(|class| self.add_declared(class, None));
    }

    /// `instance` has the receiver's type arguments for the class, if they are known.
    fn add_declared(&mut self, class: ClassId, instance: Option<(&[Ty<'a>], Scope<'a>)>) {
        let (program, is_inside) = (self.analysis.program(), self.inside == Some(class));
        for field in program[class].fields.iter().filter(|field| is_inside || !field.is_private) {
            self.add(&program.names[field.name.symbol], Kind::Field, || match instance {
                Some((args, scope)) => {
                    show::ty(program, program.types.subst(field.ty.ty, Subst::class(args)), scope)
                }
                None => show::field(program, class, field),
            });
        }
        let methods = program[class].methods.iter().filter(|&&method| !program[method].is_static);
        methods.for_each(|&method| self.add_method(method));
    }

    fn add_statics(&mut self, qualifier: Qualifier) {
        let program = self.analysis.program();
        let class = match qualifier {
            Qualifier::Class(class) if program[class].native.is_none() => {
                let methods = program.ancestors(class).flat_map(|class| program[class].methods);
                return methods
                    .filter(|&&method| program[method].is_static)
                    .for_each(|&method| self.add_method(method));
            }
            Qualifier::Class(class) => Some(class),
            Qualifier::Math => None,
        };
        let analysis = self.analysis;
        for &(name, _) in fgj_lower::static_members(class.and_then(|class| program[class].native)) {
            let first_type = || analysis.static_member(class, name).into_iter().next();
            self.add(name, Kind::Method, || {
                first_type().map(|callee| callee.label).unwrap_or_default()
            });
        }
        if class.is_none() {
            self.add("PI", Kind::Field, || "Double".to_owned());
        }
    }

    fn add_method(&mut self, id: MethodId) {
        let (program, signature) =
            (self.analysis.program(), self.analysis.typed.completion.signatures[id]);
        let method = &program[id];
        if !method.is_synthetic && (!method.is_private || self.inside == Some(method.class)) {
            self.add(&program.names[method.name.symbol], Kind::Method, || {
                show::method(program, id, signature)
            });
        }
    }

    fn add_classes(&mut self) {
        let program = self.analysis.program();
        for class in program.classes.indices() {
            self.add(program.class_name(class), self.analysis.kind_of(class), || {
                show::class(program, class)
            });
        }
    }

    fn add(&mut self, name: &'l str, kind: Kind, detail: impl FnOnce() -> String) {
        if self.seen.insert((name, kind)) {
            self.candidates.push(Candidate { name: name.to_owned(), kind, detail: detail() });
        }
    }
}
