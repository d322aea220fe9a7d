//! Signature help: what the call that is being typed may mean, and which argument is next.

use std::ops::Range;

use fgj_source::{Budget, Span};
use fgj_syntax::{OpenCall, Target};
use fgj_types::{ClassId, MethodId, Param, Scope, Subst, Ty, TyKind};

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
        let Some(OpenCall { target, name, argument }) =
            fgj_syntax::call_before(cursor.file, before)
        else {
            return Ok(None);
        };
        let (program, name) = (self.program(), self.sources().text(name));
        let callees = match target {
            Target::New => {
                let class = program.names.get(name).and_then(|name| program.class_named.get(&name));
                Vec::from_iter(class.map(|&class| self.constructor(class)))
            }
            Target::Member(receiver) => {
                self.probe(receiver, budget, |probed, receiver| probed.methods(&receiver, name))?
            }
        };
        Ok((!callees.is_empty()).then_some(Call { callees, argument }))
    }

    fn constructor(&self, class: ClassId) -> Callee {
        let (program, scope) = (self.program(), self.program().scope(class, &[]));
        let own = program[class].self_type;
        let params = program.fields(own).into_iter();
        let params = params.map(|(field, ty)| (ty, &program.names[field.name.symbol]));
        self.callee(format!("new {}", show::ty(program, own, scope)), params, scope)
    }

    /// The method of this name that the receiver has, or else each that it could be narrowed to.
    fn methods(&self, receiver: &Receiver<'a>, name: &str) -> Vec<Callee> {
        let program = self.program();
        let Some(name) = program.names.get(name) else { return Vec::new() };
        if let Some(method) = receiver.classes().find_map(|class| program.find_method(class, name))
        {
            let args = program.args_at(receiver.ty, program[method].class);
            // A method parameter among the receiver's arguments would be taken for the callee's own.
            let is_usable = |args: &&[Ty]| !args.iter().any(|arg| may_name_method_param(*arg));
            return vec![
                self.method(method, args.filter(is_usable).map(|args| (args, receiver.scope))),
            ];
        }
        let declared = self
            .narrowings(receiver)
            .into_iter()
            .filter_map(|class| program.declared_method.get(&(class, name)));
        let highest = declared.filter(|&&method| program[method].overrides.is_empty());
        highest.map(|&method| self.method(method, None)).collect()
    }

    /// `instance` has the receiver's type arguments for the method's class, if they are known.
    fn method(&self, method: MethodId, instance: Option<(&[Ty<'a>], Scope<'a>)>) -> Callee {
        let (program, mut scope) = (self.program(), self.scope_of(method));
        let mut signature = self.typed.completion.signatures[method];
        if let Some((args, outer)) = instance {
            signature = signature.subst(&program.types, Subst::class(args));
            scope = Scope { class: outer.class, method: signature.generics };
        }
        let generics = show::generics(program, signature.generics, scope);
        let head =
            [generics, show::ty(program, signature.result, scope), program.method_name(method)];
        let names = program[method].params.iter().map(|param| &program.names[param.symbol]);
        self.callee(
            head.join(" ").trim_start().to_owned(),
            signature.params.iter().copied().zip(names),
            scope,
        )
    }

    fn callee<'n>(
        &self,
        head: String,
        params: impl Iterator<Item = (Ty<'a>, &'n str)>,
        scope: Scope<'a>,
    ) -> Callee {
        let mut callee = Callee { label: head + "(", params: Vec::new() };
        for (ty, name) in params {
            callee.label.push_str(if callee.params.is_empty() { "" } else { ", " });
            let start = callee.label.len();
            callee.label.push_str(&format!("{} {name}", show::ty(self.program(), ty, scope)));
            callee.params.push(start..callee.label.len());
        }
        callee.label.push(')');
        callee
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
