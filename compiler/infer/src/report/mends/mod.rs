//! The small changes that would undo a slip at a suspect.
//!
//! A *mend* is one such change, both as edits to the text and as the body that they give. Types
//! serve here only to leave out hopeless ones. A trial says whether one works.

mod names;
mod values;

use fgj_source::Edit;
use fgj_syntax::{Ident, Literal, Symbol};
use fgj_types::{ClassId, ClassKind, Expr, ExprId, ExprKind, MethodId, Param, Ty, TyKind};

use super::evidence::{Fit, Slip};
use super::graft::graft;
use super::scene::Scene;
use super::suspects::Part;
use super::trial::Change;
use super::usage::Usage;
use super::words;
use crate::environment::{Member, Progress, Selector, UnitId};

pub(super) struct Mend<'a> {
    pub fit: Fit,
    pub message: String,
    pub edits: Vec<Edit>,
    /// The expression that changes, and what it becomes.
    pub old: ExprId,
    new: Expr<'a>,
    /// A cast around it that goes.
    dropped: Option<ExprId>,
    /// A method that it starts to call.
    callee: Option<MethodId>,
}

impl<'a> Mend<'a> {
    fn new(slip: Slip, old: &Expr, new: Expr<'a>, message: String, edits: Vec<Edit>) -> Self {
        let fit = Fit { slip, takes_up: false, abandons: false, is_alike: false };
        Self { fit, message, edits, old: old.id, new, dropped: None, callee: None }
    }

    /// See [`Fit`].
    fn using(self, takes_up: bool, abandons: bool) -> Self {
        Self { fit: Fit { takes_up, abandons, ..self.fit }, ..self }
    }

    fn naming(self, member: Member) -> Self {
        Self {
            callee: if let Member::Method(method) = member { Some(method) } else { None },
            ..self
        }
    }

    /// For a trial.
    pub fn change(&self, unit: UnitId, scene: Scene<'_, '_, 'a>) -> Change<'a, 'a> {
        let body = graft(scene.env.program, scene.places, self.old, self.new, self.dropped);
        Change::Body { unit, body, callee: self.callee }
    }
}

pub(super) struct Mender<'s, 'p, 'a> {
    /// The types that the program has without the suspect.
    pub scene: Scene<'s, 'p, 'a>,
    pub usage: &'s Usage,
    pub progress: &'s Progress<'a>,
}

impl<'a> Mender<'_, '_, 'a> {
    /// The likeliest first.
    pub fn mends(&self, part: Part<'a>) -> Vec<Mend<'a>> {
        let mut mends = Vec::new();
        match part {
            Part::Value(expr) => mends.extend(self.other_values(expr)),
            Part::Site(site) => {
                let is_operator = matches!(site.kind, ExprKind::Operation { .. });
                let places = self.scene.places;
                let operands = site.operands().filter(|&e| is_operator || places.is_receiver(e));
                mends.extend(operands.flat_map(|operand| self.other_values(operand)));
                if self.is_written(site) {
                    mends.extend(self.other_orders(site));
                    mends.extend(self.other_members(site));
                }
            }
            Part::Creation(expr) if self.is_written(expr) => {
                mends.extend(self.other_orders(expr));
                mends.extend(self.other_classes(expr));
            }
            Part::Creation(_) | Part::Declaration => {}
        }
        mends.sort_by_key(|mend| -mend.fit.points());
        mends
    }

    /// Whether an expression stands in the text as it is, and was not made up for Java's sugar.
    fn is_written(&self, expr: &Expr) -> bool {
        let (program, places) = (self.scene.env.program, self.scene.places);
        let is_synthetic = places[expr.id].method.is_some_and(|m| program[m].is_synthetic);
        let Some(text) = places.text(expr.span).filter(|_| !is_synthetic) else { return false };
        let is_spelt = |name: Ident| places.text(name.span) == Some(&program.names[name.symbol]);
        let bare = text.trim_matches(['(', ')', ' ']);
        match expr.kind {
            ExprKind::This => bare == "this",
            ExprKind::Var(index) => {
                let name = places.variables(program, expr).get(index as usize).copied();
                name.is_some_and(|name| bare == &program.names[name.symbol])
            }
            ExprKind::Field { name, .. } => {
                is_spelt(name) && bare.ends_with(self.name(name.symbol))
            }
            ExprKind::Call { name, .. } | ExprKind::New { name, .. } => {
                is_spelt(name) && text.ends_with(')')
            }
            ExprKind::StaticCall { .. } => text.ends_with(')'),
            ExprKind::Literal { value: Literal::Bool(value), .. } => bare == value.to_string(),
            ExprKind::Cast { .. } => text.starts_with('('),
            ExprKind::Literal { .. } | ExprKind::Operation { .. } => !text.contains("::"),
            _ => false,
        }
    }

    fn name(&self, symbol: Symbol) -> &str {
        &self.scene.env.program.names[symbol]
    }

    /// An expression that the program does not have. Those of one mend differ in `number`.
    fn made_up(&self, number: usize, at: &Expr, kind: ExprKind<'a>) -> Expr<'a> {
        Expr { id: ExprId::new(self.scene.env.program.expr_count + number), span: at.span, kind }
    }

    fn class_found(&self, expr: &Expr) -> Option<ClassId> {
        self.scene.class_of(self.scene.found(expr)?, expr)
    }

    /// Whether a value of some class, if that is known, could stand where `expr` does.
    fn may_replace(&self, class: Option<ClassId>, expr: &Expr) -> bool {
        let (scene, Some(class)) = (self.scene, class) else { return true };
        if let Some(site) = scene.places[expr.id].parent.filter(|_| scene.places.is_receiver(expr))
        {
            return words::selector(site).find(scene.env.program, class).is_some();
        }
        let wanted = scene.wanted(expr).and_then(|wanted| Some(wanted.as_class()?.0));
        self.may_pass(Some(class), wanted)
    }

    /// What a place asks for may be the join of other values, which one more would widen. So it is
    /// enough that the two classes are related.
    fn may_pass(&self, class: Option<ClassId>, wanted: Option<ClassId>) -> bool {
        let (program, Some((class, wanted))) = (self.scene.env.program, class.zip(wanted)) else {
            return true;
        };
        let is_shared = |above| above != ClassId::OBJECT && program.is_subclass(class, above);
        program.is_subclass(class, wanted)
            || (program[wanted].native.is_none() && program.all_ancestors(wanted).any(is_shared))
    }

    /// The fields and instance methods of a class, each with its name.
    fn members(&self, class: ClassId) -> Vec<(Selector, Member)> {
        let program = self.scene.env.program;
        let mut members = Vec::new();
        for owner in program.all_ancestors(class) {
            let fields = program[owner].fields.iter().map(|f| Selector::Field(f.name.symbol));
            let methods = program[owner].methods.iter().map(|&m| Selector::of_method(program, m));
            let found = fields.chain(methods).filter_map(|s| Some((s, s.find(program, class)?)));
            members.extend(found.filter(|(_, member)| member.class(program) == owner));
        }
        members
    }

    /// The class of a member's type or result on a receiver, as far as that is known.
    fn class_given(&self, member: Member, receiver: &Expr) -> Option<ClassId> {
        let program = self.scene.env.program;
        let declared = match member {
            Member::Field(class, position) => program[class].fields[position as usize].ty.ty,
            Member::Method(method) => self.progress.signatures[method]?.result,
            Member::Functional(_) => return None,
        };
        self.class_at(declared, member, receiver)
    }

    /// The class of a type in the declaration of a member.
    fn class_at(&self, declared: Ty<'a>, member: Member, receiver: &Expr) -> Option<ClassId> {
        let program = self.scene.env.program;
        let TyKind::Param(Param::Class(index)) = declared.kind() else {
            return Some(declared.as_class()?.0);
        };
        let found = self.scene.found(receiver).filter(|found| found.as_class().is_some())?;
        let args = program.args_at(found, member.class(program))?;
        Some(args.get(index as usize)?.as_class()?.0)
    }

    /// Whether the user's own member of that name is used just so often.
    fn is_used(&self, selector: Selector, member: Member, times: usize) -> bool {
        let program = self.scene.env.program;
        let root = self.scene.env.root(member);
        !program[root.class(program)].in_library && self.usage.users(selector).len() == times
    }

    /// The same for a class that is only there to be created.
    fn is_created(&self, class: ClassId, times: usize) -> bool {
        !self.scene.env.program[class].in_library
            && self.scene.env.subclasses.children(class).is_empty()
            && self.usage.creations(class) == times
    }

    /// The classes that `new` can be given so many arguments for, in the file of `expr`.
    fn creatable(&self, arity: usize, expr: &Expr) -> impl Iterator<Item = ClassId> {
        let (program, file) = (self.scene.env.program, expr.span.file);
        program.classes.iter_enumerated().filter_map(move |(id, class)| {
            let is_plain = matches!(class.kind, ClassKind::Plain | ClassKind::Final)
                && class.native.is_none()
                && id != ClassId::OBJECT;
            let fits = is_plain
                && class.inherited_fields as usize + class.fields.len() == arity
                && (!class.in_library || program.imports.contains(&(file, id)))
                && class.methods.iter().all(|&method| !program[method].is_synthetic);
            fits.then_some(id)
        })
    }

    /// Whether a class implements what it inherits, or the program creates it all the same.
    fn is_concrete(&self, class: ClassId) -> bool {
        let program = self.scene.env.program;
        let is_abstract = |&(_, member): &(_, Member)| matches!(member, Member::Method(method) if program[method].is_abstract());
        self.usage.creations(class) > 0
            || self.scene.env.subclasses.children(class).is_empty()
            || !self.members(class).iter().any(is_abstract)
    }

    /// Whether the fields of a class could take these values.
    fn may_hold(&self, class: ClassId, values: &[Expr]) -> bool {
        let program = self.scene.env.program;
        program.fields(program[class].self_type).iter().zip(values).all(|((_, ty), value)| {
            let both = self.class_found(value).zip(ty.as_class());
            both.is_none_or(|(found, (field, _))| {
                program.is_subclass(found, field) || program.is_subclass(field, found)
            })
        })
    }
}
