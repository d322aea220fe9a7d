//! The small-step semantics: FJ's reduction of the erased program, or FGJ's with type passing.

mod body;
mod show;
mod term;

use fgj_check::Derivation;
use fgj_erase::Erasure;
use fgj_source::{Diagnostic, Span, limits};
use fgj_syntax::Symbol;
use fgj_types::{ClassId, Expr, Program, Subst, Ty};

use crate::fault::{Fault, anchored};
use crate::natives::{NativeMethod, Primitive, native_classes};
use body::Instance;
use term::Head;
pub use term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Semantics {
    /// Terms have synthetic casts and no type arguments.
    Erased,
    /// Terms carry their type arguments, and casts test them.
    Typed,
}

/// A computation rule. The congruence rules only find the place where one applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Field,
    Invk,
    Cast,
    Cond,
    Native,
}

impl Rule {
    /// `R-INVK` in FJ, `GR-INVK` in FGJ.
    pub fn name(self, semantics: Semantics) -> &'static str {
        let typed = match self {
            Rule::Field => "GR-FIELD",
            Rule::Invk => "GR-INVK",
            Rule::Cast => "GR-CAST",
            Rule::Cond => "GR-COND",
            Rule::Native => "GR-NATIVE",
        };
        if semantics == Semantics::Typed { typed } else { &typed[1..] }
    }
}

/// One layer of an evaluation context: a term whose first operands are values by now.
struct Frame<'a> {
    term: Term<'a>,
    /// Where those values start in [`Reducer::values`].
    first_value: usize,
}

/// A term under reduction, kept as `E[focus]` so that the next redex is never far.
pub struct Reducer<'r, 'a> {
    erasure: Erasure<'r, 'a>,
    semantics: Semantics,
    native_classes: [ClassId; 4],
    context: Vec<Frame<'a>>,
    values: Vec<Term<'a>>,
    focus: Term<'a>,
    main: Span,
    steps: u64,
    fuel: Option<u64>,
    /// What the types took up before reduction began to add to them.
    arena_bytes: usize,
}

impl<'r, 'a> Reducer<'r, 'a> {
    /// Starts at `main`, the main expression of a well-typed program.
    pub fn new(
        program: &'r Program<'a>,
        derivation: &'r Derivation<'a>,
        main: &Expr<'a>,
        semantics: Semantics,
        fuel: Option<u64>,
    ) -> Self {
        let erasure = Erasure { program, derivation };
        let instance =
            Instance { erasure, semantics, body: None, operands: &[], subst: Subst::default() };
        Self {
            erasure,
            semantics,
            native_classes: native_classes(program),
            context: Vec::new(),
            values: Vec::new(),
            focus: instance.term(main),
            main: main.span,
            steps: 0,
            fuel,
            arena_bytes: program.types.arena().allocated_bytes(),
        }
    }

    /// Takes one step and names its rule, or returns `None` if the term is a value. After an error
    /// the term is the one that is stuck.
    pub fn step(&mut self) -> Result<Option<Rule>, Diagnostic> {
        if !self.refocus() {
            return Ok(None);
        }
        let contracted = self.within_limits().and_then(|()| self.contract(&self.focus));
        let (rule, term) = contracted.map_err(|fault| {
            let program = self.erasure.program;
            anchored(fault.at(self.focus.span(), program), self.main, program)
        })?;
        self.focus = term;
        self.steps += 1;
        Ok(Some(rule))
    }

    /// Reduces to a value, and writes it out.
    pub fn finish(mut self) -> Result<String, Diagnostic> {
        while self.step()?.is_some() {}
        self.show()
    }

    /// The whole term as it stands.
    pub fn term(&self) -> Term<'a> {
        let (mut term, mut values) = (self.focus.clone(), &self.values[..]);
        for frame in self.context.iter().rev() {
            let before;
            (values, before) = values.split_at(frame.first_value);
            let after = &frame.term.operands()[before.len() + 1..];
            term = frame.term.with_operands([before, &[term], after].concat());
        }
        term
    }

    /// The whole term in source syntax.
    pub fn show(&self) -> Result<String, Diagnostic> {
        let program = self.erasure.program;
        self.term().show(program).ok_or_else(|| Fault::TooLargeToPrint.at(self.main, program))
    }

    /// The congruence rules RC-FIELD, RC-INVK-RECV, RC-INVK-ARG, RC-NEW-ARG and RC-CAST, from left
    /// to right: moves the focus to the next redex, if there is one.
    fn refocus(&mut self) -> bool {
        loop {
            if self.focus.is_value() {
                let Some(frame) = self.context.last() else { return false };
                self.values.push(self.focus.clone());
                let done = self.values.len() - frame.first_value;
                if let Some(next) = frame.term.strict_operands().get(done) {
                    self.focus = next.clone();
                } else {
                    let lazy = frame.term.operands()[done..].iter().cloned();
                    self.focus = frame.term.with_operands(
                        self.values.drain(frame.first_value..).chain(lazy).collect(),
                    );
                    self.context.pop();
                }
            } else if self.focus.strict_operands().iter().all(Term::is_value) {
                return true;
            } else {
                let first = self.focus.operands()[0].clone();
                let term = std::mem::replace(&mut self.focus, first);
                self.context.push(Frame { term, first_value: self.values.len() });
            }
        }
    }

    fn within_limits(&self) -> Result<(), Fault<'a>> {
        let new_types = self.erasure.program.types.arena().allocated_bytes() - self.arena_bytes;
        if self.fuel == Some(self.steps) {
            Err(Fault::OutOfFuel(self.steps))
        } else if self.context.len() > limits::TERM_DEPTH {
            Err(Fault::TooDeep { limit: limits::TERM_DEPTH, of: "terms" })
        } else if term::live_bytes() + new_types > limits::LIVE_DATA {
            Err(Fault::TooMuchData)
        } else {
            Ok(())
        }
    }

    fn contract(&self, redex: &Term<'a>) -> Result<(Rule, Term<'a>), Fault<'a>> {
        let operands = redex.operands();
        match *redex.head() {
            Head::Field(name) => Ok((Rule::Field, self.r_field(&operands[0], name))),
            Head::Call(name, type_args) => self.r_invk(redex, name, type_args),
            Head::Cast { target, is_synthetic } => {
                Ok((Rule::Cast, self.r_cast(&operands[0], target, is_synthetic)?))
            }
            Head::Conditional => Ok((Rule::Cond, Self::r_cond(operands))),
            Head::New(_) | Head::Primitive(_) => unreachable!("a value is no redex"),
        }
    }

    /// R-FIELD and GR-FIELD: `new N(v̄).fᵢ → vᵢ`.
    fn r_field(&self, object: &Term<'a>, name: Symbol) -> Term<'a> {
        let program = self.erasure.program;
        let (class, index) =
            program.find_field(self.class_of(object), name).expect("progress: the field exists");
        object.operands()[program[class].inherited_fields as usize + index].clone()
    }

    /// R-INVK and GR-INVK: `v.m<V̄>(ū) → [ū/x̄, v/this]e`, where `mbody(m<V̄>, N) = x̄.e` for the
    /// type `N` of `v`.
    fn r_invk(
        &self,
        call: &Term<'a>,
        name: Symbol,
        type_args: &'a [Ty<'a>],
    ) -> Result<(Rule, Term<'a>), Fault<'a>> {
        let (program, operands) = (self.erasure.program, call.operands());
        let receiver = self.class_of(&operands[0]);
        let method = program.find_method(receiver, name).expect("progress: the method exists");
        if let Some(native) = NativeMethod::of(program, method) {
            return Ok((Rule::Native, self.r_native(call, native)?));
        }
        if program[method].is_abstract() {
            return Err(Fault::Abstract { method, receiver });
        }
        let class_args = match self.semantics {
            Semantics::Erased => None,
            Semantics::Typed => program.args_at(self.type_of(&operands[0]), program[method].class),
        };
        let subst = Subst { class: class_args.unwrap_or_default(), method: type_args };
        let instance = Instance {
            erasure: self.erasure,
            semantics: self.semantics,
            body: Some(method),
            operands,
            subst,
        };
        Ok((Rule::Invk, instance.term(program[method].body)))
    }

    /// R-CAST and GR-CAST: `(P) v → v` if the type of `v` is below `P`.
    fn r_cast(
        &self,
        value: &Term<'a>,
        target: Ty<'a>,
        is_synthetic: bool,
    ) -> Result<Term<'a>, Fault<'a>> {
        let (program, found) = (self.erasure.program, self.type_of(value));
        let holds = target.as_class().is_some_and(|(class, args)| match self.semantics {
            Semantics::Erased => program.is_subclass(self.class_of(value), class),
            Semantics::Typed => program.args_at(found, class) == Some(args),
        });
        if holds { Ok(value.clone()) } else { Err(Fault::Cast { found, target, is_synthetic }) }
    }

    /// R-COND, beyond the calculus: `true ? a : b → a` and `false ? a : b → b`.
    fn r_cond(operands: &[Term<'a>]) -> Term<'a> {
        let holds = matches!(operands[0].head(), Head::Primitive(Primitive::Bool(true)));
        operands[if holds { 1 } else { 2 }].clone()
    }

    /// R-NATIVE, beyond the calculus: a native method gives its result in one step.
    fn r_native(&self, call: &Term<'a>, native: NativeMethod) -> Result<Term<'a>, Fault<'a>> {
        let operands = call.operands();
        if native.casts_its_argument() {
            self.r_cast(&operands[1], self.type_of(&operands[0]), true)?;
        }
        let primitives = operands.iter().filter_map(|operand| match operand.head() {
            Head::Primitive(primitive) => Some(primitive.clone()),
            _ => None,
        });
        let result = native.apply(&primitives.collect::<Vec<_>>())?;
        Ok(Term::new(Head::Primitive(result), Vec::new(), call.span()))
    }

    fn type_of(&self, value: &Term<'a>) -> Ty<'a> {
        match value.head() {
            &Head::New(ty) => ty,
            Head::Primitive(primitive) => {
                self.erasure.program[self.native_classes[primitive.native() as usize]].self_type
            }
            _ => unreachable!("only a value has a run-time type"),
        }
    }

    fn class_of(&self, value: &Term<'a>) -> ClassId {
        self.erasure.class(self.type_of(value), Default::default())
    }
}
