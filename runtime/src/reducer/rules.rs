//! The computation rules, one function each.

use fgj_syntax::Symbol;
use fgj_term::{Head, Instance, Primitive, Term};
use fgj_types::{ClassId, MethodId, Subst, Ty};

use super::{Reducer, Semantics};
use crate::fault::Fault;
use crate::natives::{NativeMethod, casts_its_argument};

/// A computation rule. The congruence rules only find the place where one applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Field,
    Invk,
    Cast,
    Cond,
    Native,
    Static,
    Lambda,
    Op,
    Test,
    Let,
    Skip,
    Return,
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
            Rule::Static => "GR-STATIC",
            Rule::Lambda => "GR-LAMBDA",
            Rule::Op => "GR-OP",
            Rule::Test => "GR-TEST",
            Rule::Let => "GR-LET",
            Rule::Skip => "GR-SKIP",
            Rule::Return => "GR-RETURN",
        };
        if semantics == Semantics::Typed { typed } else { &typed[1..] }
    }
}

type Contracted<'a> = Result<(Rule, Term<'a>), Fault<'a>>;

impl<'a> Reducer<'_, 'a> {
    pub(super) fn contract(&self, redex: &Term<'a>) -> Contracted<'a> {
        let operands = redex.operands();
        Ok(match *redex.head() {
            Head::Field(name) => (Rule::Field, self.r_field(&operands[0], name)),
            Head::Call(name, type_args) => self.call(redex, name, type_args)?,
            Head::PrivateCall { method, type_args, .. } => self.r_invk(redex, method, type_args)?,
            Head::StaticCall(method, type_args) => {
                (Rule::Static, self.r_static(method, type_args, operands))
            }
            Head::Cast { target, is_synthetic } => {
                (Rule::Cast, self.r_cast(&operands[0], target, is_synthetic)?)
            }
            Head::Conditional => (Rule::Cond, r_cond(operands)),
            Head::Operation(operator) => (Rule::Op, r_op(redex, NativeMethod::Operator(operator))?),
            Head::InstanceOf(class) => (Rule::Test, self.r_test(redex, class)),
            Head::Let { level, .. } => (Rule::Let, r_let(level, operands)),
            Head::Sequence => match operands[0].head() {
                // R-SKIP: `{ } s → s`
                Head::Skip(_) => (Rule::Skip, operands[1].clone()),
                // R-RETURN: `{ return e; } s → e`, and likewise for `throw`.
                _ => (Rule::Return, operands[0].clone()),
            },
            // Nothing catches, so a `throw` ends the run.
            Head::Throw(exception, _) => {
                return Err(Fault::Thrown { exception, message: primitives(operands).next() });
            }
            Head::New(_) | Head::Primitive(_) | Head::Lambda { .. } => {
                unreachable!("a value is no redex")
            }
            Head::This | Head::Var { .. } | Head::Skip(_) => unreachable!("the term is closed"),
        })
    }

    /// R-FIELD and GR-FIELD: `new N(v̄).fᵢ → vᵢ`.
    fn r_field(&self, object: &Term<'a>, name: Symbol) -> Term<'a> {
        let program = self.erasure.program;
        let (class, index) =
            program.find_field(self.class_of(object), name).expect("progress: the field exists");
        object.operands()[program[class].inherited_fields as usize + index].clone()
    }

    /// Picks the rule for `v.m<V̄>(ū)`.
    fn call(&self, call: &Term<'a>, name: Symbol, type_args: &'a [Ty<'a>]) -> Contracted<'a> {
        let (program, receiver) = (self.erasure.program, &call.operands()[0]);
        let class = self.class_of(receiver);
        if let Head::Lambda { level, .. } = *receiver.head()
            && program[class]
                .lambda_method
                .is_some_and(|method| program[method].name.symbol == name)
        {
            return Ok((Rule::Lambda, r_lambda(receiver, level, &call.operands()[1..])));
        }
        let method = program.find_method(class, name).expect("progress: the method exists");
        match NativeMethod::of(program, method) {
            Some(native) => Ok((Rule::Native, self.r_native(call, method, native)?)),
            None => self.r_invk(call, method, type_args),
        }
    }

    /// R-INVK and GR-INVK: `v.m<V̄>(ū) → [ū/x̄, v/this]e`, where `mbody(m<V̄>, N) = x̄.e` for the
    /// type `N` of `v`.
    fn r_invk(&self, call: &Term<'a>, method: MethodId, type_args: &'a [Ty<'a>]) -> Contracted<'a> {
        let (program, this) = (self.erasure.program, &call.operands()[0]);
        if program[method].is_abstract() {
            return Err(Fault::Abstract { method, receiver: self.class_of(this) });
        }
        let class_args = match self.semantics {
            Semantics::Erased => None,
            Semantics::Typed => program.args_at(self.type_of(this), program[method].class),
        };
        let subst = Subst { class: class_args.unwrap_or_default(), method: type_args };
        Ok((Rule::Invk, self.mbody(method, subst, Some(this), &call.operands()[1..])))
    }

    /// R-STATIC and GR-STATIC: `C.m<V̄>(ū) → [ū/x̄]e`.
    fn r_static(&self, method: MethodId, type_args: &'a [Ty<'a>], args: &[Term<'a>]) -> Term<'a> {
        self.mbody(method, Subst { class: &[], method: type_args }, None, args)
    }

    fn mbody(
        &self,
        method: MethodId,
        subst: Subst<'_, 'a>,
        this: Option<&Term<'a>>,
        args: &[Term<'a>],
    ) -> Term<'a> {
        let (program, derivation, body) =
            (self.erasure.program, self.erasure.derivation, Some(method));
        match self.semantics {
            Semantics::Erased => self.erasure.term(program[method].body, body, this, args),
            Semantics::Typed => {
                Instance { program, derivation, annotate: &subst, body, this, args }
                    .term(program[method].body)
            }
        }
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

    /// R-TEST: `v instanceof C → true` if the class of `v` is below `C`, and else `false`.
    fn r_test(&self, test: &Term<'a>, class: ClassId) -> Term<'a> {
        let holds = self.erasure.program.is_subclass(self.class_of(&test.operands()[0]), class);
        Term::new(Head::Primitive(Primitive::Bool(holds)), Vec::new(), test.origin())
    }

    /// R-NATIVE: a native method gives its result in one step.
    fn r_native(
        &self,
        call: &Term<'a>,
        method: MethodId,
        native: NativeMethod,
    ) -> Result<Term<'a>, Fault<'a>> {
        if let [receiver, arg] = call.operands()
            && casts_its_argument(self.erasure.program, method)
        {
            self.r_cast(arg, self.type_of(receiver), true)?;
        }
        r_op(call, native)
    }

    fn type_of(&self, value: &Term<'a>) -> Ty<'a> {
        match value.head() {
            &(Head::New(ty) | Head::Lambda { ty, .. }) => ty,
            Head::Primitive(primitive) => {
                self.erasure.program.native_type(primitive.native()).expect("a value has a class")
            }
            _ => unreachable!("only a value has a run-time type"),
        }
    }

    fn class_of(&self, value: &Term<'a>) -> ClassId {
        self.type_of(value).as_class().expect("a value has a class").0
    }
}

/// R-COND: `true ? a : b → a` and `false ? a : b → b`.
fn r_cond<'a>(operands: &[Term<'a>]) -> Term<'a> {
    let holds = matches!(operands[0].head(), Head::Primitive(Primitive::Bool(true)));
    operands[if holds { 1 } else { 2 }].clone()
}

/// R-LAMBDA: `((N) (x̄) -> e).m(ū) → [ū/x̄]e`, if `m` is the abstract method of `N`.
fn r_lambda<'a>(lambda: &Term<'a>, level: u32, args: &[Term<'a>]) -> Term<'a> {
    lambda.operands()[0].substitute(level, args)
}

/// R-LET: `{ T x = v; s } → [v/x]s`.
fn r_let<'a>(level: u32, operands: &[Term<'a>]) -> Term<'a> {
    operands[1].substitute(level, &operands[..1])
}

/// R-OP: an operation on values gives its result in one step.
fn r_op<'a>(redex: &Term<'a>, operation: NativeMethod) -> Result<Term<'a>, Fault<'a>> {
    let result = operation.apply(&primitives(redex.operands()).collect::<Vec<_>>())?;
    Ok(Term::new(Head::Primitive(result), Vec::new(), redex.origin()))
}

fn primitives(values: &[Term]) -> impl Iterator<Item = Primitive> {
    values.iter().filter_map(|value| match value.head() {
        Head::Primitive(primitive) => Some(primitive.clone()),
        _ => None,
    })
}
