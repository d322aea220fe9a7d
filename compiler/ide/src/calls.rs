//! Signature help: what the call that is being typed may mean, and which argument is next.

use std::ops::Range;

use fgj_lower::Meaning;
use fgj_source::{Budget, Span};
use fgj_syntax::unfinished::{self, Before, OpenCall};
use fgj_types::{ClassId, MethodId, Param, Row, Scope, Subst, Ty, TyKind};

use crate::completion::Qualifier;
use crate::probe::Receiver;
use crate::{Analysis, Cancelled, show};

#[derive(Clone, Debug)]
pub struct Call {
    /// There are several where the receiver's type is still open. The likeliest is first.
    pub callees: Vec<Callee>,
    /// The position of the argument that the cursor is in.
    pub argument: usize,
}

#[derive(Clone, Debug)]
pub struct Callee {
    /// Such as `<Z> Pair<Z, Y> Pair.setfst(Z fst)`.
    pub label: String,
    /// The bytes of each parameter in the label.
    pub params: Vec<Range<usize>>,
}

impl<'a> Analysis<'a> {
    /// The innermost call or `new` whose arguments `cursor` is among.
    pub fn call_at(&self, cursor: Span, budget: Budget) -> Result<Option<Call>, Cancelled> {
        let before = &self.sources()[cursor.file].text[..cursor.start as usize];
        let Some(OpenCall { before, name, argument }) = unfinished::open_call(cursor.file, before)
        else {
            return Ok(None);
        };
        let is_declaration = self.routine_at(name).is_some_and(|routine| routine.name == name);
        let name = self.sources().text(name);
        let callees = match before {
            Before::New => {
                Vec::from_iter(self.class_named(name).map(|class| self.constructor(class)))
            }
            Before::Nothing => match self.class_at(cursor).filter(|_| !is_declaration) {
                Some((class, _)) if name == "super" => Vec::from_iter(
                    self.program().parent(class).map(|parent| self.constructor(parent)),
                ),
                Some((class, _)) => self.methods(&self.this(class), name),
                None => Vec::new(),
            },
            Before::Receiver(receiver) => match self.qualifier(receiver) {
                Some(Qualifier::Class(class)) if self.program()[class].native.is_none() => {
                    self.methods(&self.this(class), name)
                }
                Some(Qualifier::Class(class)) => self.static_member(Some(class), name),
                Some(Qualifier::Math) => self.static_member(None, name),
                None => self.probe(receiver, cursor, budget, |probed, receiver| {
                    probed.methods(&receiver, name)
                })?,
            },
        };
        Ok((!callees.is_empty()).then_some(Call { callees, argument }))
    }

    /// Each type of a static method of a native class, or else of `Math`.
    pub(crate) fn static_member(&self, class: Option<ClassId>, name: &str) -> Vec<Callee> {
        let members =
            fgj_lower::static_members(class.and_then(|class| self.program()[class].native));
        let of_row = |row: &Row| {
            let params = row.operands.iter().zip('a'..).map(|(ty, name)| format!("{ty:?} {name}"));
            Callee::new(&format!("{:?} {name}", row.result), params)
        };
        let of_method = |class, in_core| {
            let program = self.program();
            let method = program.find_method(class, program.names.get(in_core)?)?;
            Some(self.method(method, name, None))
        };
        match members.iter().find(|&&(known, _)| known == name) {
            Some((_, Meaning::Operation(operator))) => operator.rows().iter().map(of_row).collect(),
            Some((_, Meaning::Method(in_core))) => {
                Vec::from_iter(class.and_then(|c| of_method(c, in_core)))
            }
            None => Vec::new(),
        }
    }

    fn constructor(&self, class: ClassId) -> Callee {
        let program = self.program();
        let head = format!(
            "new {}",
            show::ty(program, program[class].self_type, program.scope(class, &[]))
        );
        Callee::new(
            &head,
            self.constructor_params(class).into_iter().map(|(ty, name)| format!("{ty} {name}")),
        )
    }

    /// The type and the name of each. Only the canonical constructor may leave a type out.
    pub(crate) fn constructor_params(&self, class: ClassId) -> Vec<(String, &str)> {
        let (program, scope) = (self.program(), self.program().scope(class, &[]));
        let fields = program.fields(program[class].self_type).into_iter();
        let fields = fields
            .map(|(field, ty)| (show::ty(program, ty, scope), &program.names[field.name.symbol]));
        let written =
            self.compilation.resolved.class_syntax[class].and_then(|c| c.constructors().next());
        let Some(written) = written else { return fields.collect() };
        let mut types = fields.map(|(ty, _)| ty);
        let params = written.params.items.iter().map(|param| {
            let (canonical, name) =
                (types.next().unwrap_or_default(), &program.names[param.name.symbol]);
            (param.ty.map_or(canonical, |ty| self.sources().text(ty.span).to_owned()), name)
        });
        params.collect()
    }

    /// The method of this name that the receiver has, or else each that it could be narrowed to.
    fn methods(&self, receiver: &Receiver<'a>, name: &str) -> Vec<Callee> {
        let program = self.program();
        let Some(symbol) = program.names.get(name) else { return Vec::new() };
        if let Some(method) =
            receiver.classes().find_map(|class| program.find_method(class, symbol))
        {
            let args = program.args_at(receiver.ty, program[method].class);
            // A method parameter among the receiver's arguments would be taken for the callee's own.
            let is_usable = |args: &&[Ty]| !args.iter().any(|arg| may_name_method_param(*arg));
            return vec![self.method(
                method,
                name,
                args.filter(is_usable).map(|args| (args, receiver.scope)),
            )];
        }
        let declared = self
            .narrowings(receiver)
            .into_iter()
            .filter_map(|class| program.declared_method.get(&(class, symbol)));
        let highest = declared.filter(|&&method| program[method].overrides.is_empty());
        highest.map(|&method| self.method(method, name, None)).collect()
    }

    /// `instance` has the receiver's type arguments for the method's class, if they are known.
    fn method(
        &self,
        method: MethodId,
        name: &str,
        instance: Option<(&[Ty<'a>], Scope<'a>)>,
    ) -> Callee {
        let (program, mut scope) = (self.program(), self.scope_of(method));
        let mut signature = self.typed.completion.signatures[method];
        if let Some((args, outer)) = instance {
            signature = signature.subst(&program.types, Subst::class(args));
            scope = Scope { class: outer.class, method: signature.generics };
        }
        let generics = show::generics(program, signature.generics, scope);
        let head = [
            generics,
            show::ty(program, signature.result, scope),
            format!("{}.{name}", program.class_name(program[method].class)),
        ];
        let names = program[method].params.iter().map(|param| &program.names[param.symbol]);
        let params = signature.params.iter().zip(names);
        let params = params.map(|(&ty, name)| format!("{} {name}", show::ty(program, ty, scope)));
        Callee::new(head.join(" ").trim_start(), params)
    }
}

impl Callee {
    fn new(head: &str, params: impl Iterator<Item = String>) -> Self {
        let (mut label, mut places) = (format!("{head}("), Vec::new());
        for param in params {
            label.push_str(if places.is_empty() { "" } else { ", " });
            places.push(label.len()..label.len() + param.len());
            label.push_str(&param);
        }
        Self { label: label + ")", params: places }
    }
}

/// A type too large to show is not looked into.
fn may_name_method_param(ty: Ty) -> bool {
    match ty.kind() {
        _ if ty.size() as usize > show::NAMES => true,
        TyKind::Class(_, args) => args.iter().copied().any(may_name_method_param),
        kind => !matches!(kind, TyKind::Param(Param::Class(_))),
    }
}
