//! The checker's judgements as text.

use fgj_check::{Derivation, Judgement, Proof};
use fgj_term::{Instance, Layout, Printer, Term};
use fgj_types::{Expr, ExprId, ExprKind, MethodId, Param, Program, Scope, Subst, Ty, TypeParam};
use rustc_hash::FxHashMap;

use crate::{Node, ProofTree};

/// Characters of an expression in a judgement. Its premises show the rest.
const EXPRESSION: usize = 60;

struct Wording<'w, 'a> {
    program: &'w Program<'a>,
    derivation: &'w Derivation<'a>,
    scope: Scope<'a>,
    exprs: FxHashMap<ExprId, &'a Expr<'a>>,
    /// The expressions with all their type arguments.
    terms: FxHashMap<ExprId, Term<'a>>,
}

pub(crate) fn tree<'a>(
    program: &Program<'a>,
    derivation: &Derivation<'a>,
    method: MethodId,
    proof: &Proof<'a>,
) -> ProofTree {
    let wording = Wording::new(program, derivation, method);
    let mut tree = ProofTree { environments: wording.environments(method), nodes: Vec::new() };
    // Each step with its conclusion's node, and the number of the `Γ` that it is under.
    let mut pending = vec![(proof.steps.last_idx(), None::<usize>, 0)];
    while let Some((step, conclusion, gamma)) = pending.pop() {
        let (step, node) = (&proof.steps[step], tree.nodes.len());
        if let Some(conclusion) = conclusion {
            tree.nodes[conclusion].premises.push(node);
        }
        let (span, binding) = match step.judgement {
            Judgement::Method(method) => (Some(program[method].span), None),
            Judgement::Typing(expr, span, _) => (Some(span), wording.binding(expr)),
            _ => (None, None),
        };
        let judgement = wording.judgement(step.judgement, gamma);
        tree.nodes.push(Node { rule: step.rule, judgement, span, premises: Vec::new() });

        let inner = binding.map(|(body, variables)| {
            let number = tree.environments.len() - 1;
            tree.environments.push(format!("{} = {}, {variables}", name(number), name(gamma)));
            (body, number)
        });
        for &premise in step.premises.iter().rev() {
            let gamma = match (proof.steps[premise].judgement, inner) {
                (Judgement::Typing(expr, ..), Some((body, inner))) if expr == body => inner,
                _ => gamma,
            };
            pending.push((premise, Some(node), gamma));
        }
    }
    tree
}

fn name(gamma: usize) -> String {
    if gamma == 0 { "Γ".to_owned() } else { format!("Γ{gamma}") }
}

fn commas(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

impl<'w, 'a> Wording<'w, 'a> {
    fn new(program: &'w Program<'a>, derivation: &'w Derivation<'a>, method: MethodId) -> Self {
        let (mut exprs, mut terms) = (FxHashMap::default(), FxHashMap::default());
        let (body, annotate) = (program[method].body, &Subst::default());
        body.walk(&mut |expr| exprs.extend([(expr.id, expr)]));
        let instance =
            Instance { program, derivation, annotate, body: Some(method), this: None, args: &[] };
        let mut pending = Vec::from_iter(program[method].has_body().then(|| instance.term(body)));
        while let Some(term) = pending.pop() {
            pending.extend_from_slice(term.operands());
            terms.insert(term.origin().0, term);
        }
        Self { program, derivation, scope: derivation.scope(program, Some(method)), exprs, terms }
    }

    fn ty(&self, ty: Ty<'a>) -> String {
        format!("{:.40}", self.program.show(ty, self.scope))
    }

    /// `Δ` and `Γ`.
    fn environments(&self, id: MethodId) -> Vec<String> {
        let (program, method) = (self.program, &self.program[id]);
        let of_class = if method.is_static { &[] } else { self.scope.class };
        let bounded = |p: &TypeParam<'a>| format!("{} <: {}", p.name, self.ty(p.bound));
        let this = (!method.is_static).then(|| ("this", program[method.class].self_type));
        let names = method.params.iter().map(|param| &program.names[param.symbol]);
        let variables = this
            .into_iter()
            .chain(names.zip(self.derivation.signatures[id].params.iter().copied()));
        let lists = [
            ("Δ", commas(of_class.iter().chain(self.scope.method).map(bounded))),
            ("Γ", commas(variables.map(|(name, ty)| format!("{name} : {}", self.ty(ty))))),
        ];
        lists
            .map(|(name, list)| format!("{name} = {}", if list.is_empty() { "∅" } else { &list }))
            .into()
    }

    /// The body of a local or a lambda, and what it adds to `Γ`.
    fn binding(&self, expr: ExprId) -> Option<(ExprId, String)> {
        let (binders, types, body) = match self.exprs[&expr].kind {
            ExprKind::Let { local, body, .. } => (
                std::slice::from_ref(local),
                std::slice::from_ref(&self.derivation.locals[&expr]),
                body,
            ),
            ExprKind::Lambda { params: params @ [_, ..], body, .. } => {
                (params, self.derivation.lambdas[&expr].params, body)
            }
            _ => return None,
        };
        let names = binders.iter().map(|binder| &self.program.names[binder.name.symbol]);
        Some((
            body.id,
            commas(names.zip(types).map(|(name, &ty)| format!("{name} : {}", self.ty(ty)))),
        ))
    }

    fn judgement(&self, judgement: Judgement<'a>, gamma: usize) -> String {
        let program = self.program;
        match judgement {
            Judgement::Method(method) => {
                let signature = program
                    .show_signature(program[method].class, self.derivation.signatures[method]);
                format!("Δ ⊢ {} : {signature:.40} OK", program.method_name(method))
            }
            Judgement::Typing(expr, _, ty) => {
                format!("Δ; {} ⊢ {} : {}", name(gamma), self.expression(expr), self.ty(ty))
            }
            Judgement::Subtype(sub, sup) => format!("Δ ⊢ {} <: {}", self.ty(sub), self.ty(sup)),
            Judgement::WellFormed(ty) => format!("Δ ⊢ {} ok", self.ty(ty)),
            Judgement::Field { receiver, name, ty } => {
                format!("{} {} ∈ fields({})", self.ty(ty), &program.names[name], self.ty(receiver))
            }
            Judgement::MethodType { receiver, method, class_args } => {
                let (name, class) =
                    (&program.names[program[method].name.symbol], program[method].class);
                let receiver = if program[method].is_static {
                    program.class_name(class).to_owned()
                } else {
                    self.ty(receiver)
                };
                format!("mtype({name}, {receiver}) = {}", self.method_type(method, class_args))
            }
            Judgement::Override(method, overridden) => {
                format!(
                    "override({}, {})",
                    program.method_name(method),
                    program.method_name(overridden)
                )
            }
            Judgement::Row(operator, row) => {
                let operands = commas(row.operands.iter().map(|native| format!("{native:?}")));
                format!("{} : ({operands}) -> {:?}", operator.name(), row.result)
            }
        }
    }

    fn expression(&self, id: ExprId) -> String {
        let term = match self.exprs[&id].kind {
            // A cast that gives a lambda its type is a part of the lambda's term.
            ExprKind::Cast { operand, .. } if !self.terms.contains_key(&id) => {
                &self.terms[&operand.id]
            }
            _ => &self.terms[&id],
        };
        let printer = Printer::new(self.program, Layout::OneLine);
        let printed =
            Printer { scope: self.scope, limit: EXPRESSION * char::MAX_LEN_UTF8, ..printer }
                .expression(term);
        let mut text: String = printed.text.chars().take(EXPRESSION).collect();
        if !printed.is_whole || text.len() < printed.text.len() {
            text.push('…');
        }
        text
    }

    /// A callee's type parameters are numbered after those in `Δ`, and gain a `'` if they clash.
    fn method_type(&self, method: MethodId, class: &[Ty<'a>]) -> String {
        let (types, signature, outer) =
            (&self.program.types, self.derivation.signatures[method], self.scope);
        let positions = (outer.method.len() as u32..).take(signature.generics.len());
        let renamed: Vec<Ty> = positions.map(|at| types.param(Param::Method(at))).collect();
        let signature = signature.subst(types, Subst { class, method: &renamed });
        let own = signature.generics.iter().map(|&generic| {
            let clashes = outer.class.iter().chain(outer.method).any(|p| p.name == generic.name);
            let name = if clashes {
                types.arena().alloc_str(&format!("{}'", generic.name))
            } else {
                generic.name
            };
            TypeParam { name, ..generic }
        });
        let all: Vec<_> = outer.method.iter().copied().chain(own).collect();
        let scope = Scope { method: types.arena().alloc_slice_copy(&all), ..outer };
        let show = |ty| format!("{:.40}", self.program.show(ty, scope));
        let bounded = |p: &TypeParam<'a>| match p.bound.is_object() {
            true => p.name.to_owned(),
            false => format!("{} extends {}", p.name, show(p.bound)),
        };
        let generics = commas(all[outer.method.len()..].iter().map(bounded));
        let generics = if generics.is_empty() { generics } else { format!("<{generics}> ") };
        format!(
            "{generics}({}) -> {}",
            commas(signature.params.iter().copied().map(show)),
            show(signature.result)
        )
    }
}
