//! The bounds on inference variables as `javac` keeps and resolves them (JLS §18.2 to §18.4).
//!
//! The error type stands for one that the subset lacks, such as `List<? extends A>`. Nothing is known
//! of it but that it is an `Object`.

use fgj_types::{ClassId, Program, Scope, Subst, Ty, TyKind};

#[derive(Clone, Default)]
struct Variable<'a> {
    value: Option<Ty<'a>>,
    lower: Vec<Ty<'a>>,
    upper: Vec<Ty<'a>>,
    is_being_resolved: bool,
}

pub(super) struct Bounds<'p, 'a> {
    program: &'p Program<'a>,
    scope: Scope<'a>,
    variables: Vec<Variable<'a>>,
    /// When none are left, nothing more is derived, and no answer counts.
    pub steps: usize,
    /// Whether the bounds contradict each other.
    pub is_false: bool,
}

impl<'p, 'a> Bounds<'p, 'a> {
    pub fn new(program: &'p Program<'a>, scope: Scope<'a>, steps: usize) -> Self {
        Self { program, scope, variables: Vec::new(), steps, is_false: false }
    }

    pub fn fresh(&mut self) -> Ty<'a> {
        self.variables.push(Variable::default());
        self.program.types.var(self.variables.len() as u32 - 1)
    }

    pub fn step(&mut self, cost: usize) -> bool {
        self.steps = self.steps.saturating_sub(cost);
        self.steps > 0
    }

    /// With each variable that has a value replaced by it.
    pub fn current(&mut self, ty: Ty<'a>) -> Ty<'a> {
        self.program.types.replace(ty, |part| match part.kind() {
            _ if !part.has_vars() || !self.step(1) => Some(part),
            TyKind::Var(index) => {
                Some(self.variables[index as usize].value.map_or(part, |value| self.current(value)))
            }
            _ => None,
        })
    }

    /// The variables in a type that have no value yet.
    pub fn open(&mut self, ty: Ty<'a>) -> Vec<u32> {
        let mut found = Vec::new();
        self.program.types.replace(self.current(ty), |part| {
            if let TyKind::Var(index) = part.kind() {
                found.push(index);
            }
            (!part.has_vars()).then_some(part)
        });
        found
    }

    /// These variables, and all that their bounds lead to.
    pub fn dependencies(&mut self, mut found: Vec<u32>) -> Vec<u32> {
        let mut done = 0;
        while let Some(&next) = found.get(done).filter(|_| self.step(found.len())) {
            let Variable { lower, upper, .. } = self.variables[next as usize].clone();
            for variable in lower.into_iter().chain(upper).flat_map(|bound| self.open(bound)) {
                if !found.contains(&variable) {
                    found.push(variable);
                }
            }
            done += 1;
        }
        found
    }

    /// The bound of a type parameter, and any other type itself.
    pub fn erased(&self, ty: Ty<'a>) -> Ty<'a> {
        self.scope.bound(ty)
    }

    /// Adds `below <: above`, and all that follows from it.
    pub fn subtype(&mut self, below: Ty<'a>, above: Ty<'a>) {
        let (below, above) = (self.current(below), self.current(above));
        if below == above && !below.has_error() || above.is_object() || !self.step(1) {
            return;
        }
        if let TyKind::Var(index) = above.kind()
            && !self.variables[index as usize].lower.contains(&below)
        {
            self.variables[index as usize].lower.push(below);
            self.variables[index as usize]
                .upper
                .clone()
                .into_iter()
                .for_each(|upper| self.subtype(below, upper));
        }
        match (below.kind(), above.kind()) {
            (_, TyKind::Intersection(conjuncts)) => {
                conjuncts.iter().for_each(|&part| self.subtype(below, part))
            }
            (TyKind::Var(index), _) => self.add_upper(index as usize, above),
            (_, TyKind::Class(class, args)) => {
                let given = self.program.args_at(self.erased(below), class);
                self.is_false |= given.is_none();
                given
                    .into_iter()
                    .flatten()
                    .zip(args)
                    .for_each(|(&given, &arg)| self.equal(given, arg));
            }
            (_, TyKind::Var(_)) => {}
            _ => self.is_false = true,
        }
    }

    fn add_upper(&mut self, index: usize, above: Ty<'a>) {
        let Variable { lower, upper, .. } = self.variables[index].clone();
        if upper.contains(&above) {
            return;
        }
        self.variables[index].upper.push(above);
        lower.into_iter().for_each(|lower| self.subtype(lower, above));
        // A type has one instantiation of each class above it.
        for class in self.classes_above(above) {
            for &other in &upper {
                let [ours, theirs] =
                    [above, other].map(|ty| self.program.args_at(ty, class).unwrap_or_default());
                ours.iter().zip(theirs).for_each(|(&a, &b)| self.equal(a, b));
            }
        }
    }

    pub fn equal(&mut self, a: Ty<'a>, b: Ty<'a>) {
        let (a, b) = (self.current(a), self.current(b));
        if a == b && !a.has_error() || !self.step(1) {
            return;
        }
        match (a.kind(), b.kind()) {
            (TyKind::Var(index), _) => self.assign(index, b),
            (_, TyKind::Var(index)) => self.assign(index, a),
            (TyKind::Class(class, ours), TyKind::Class(same, theirs)) if class == same => {
                ours.iter().zip(theirs).for_each(|(&a, &b)| self.equal(a, b));
            }
            _ => self.is_false = true,
        }
    }

    fn assign(&mut self, index: u32, value: Ty<'a>) {
        let assigned = Variable { value: Some(value), ..Variable::default() };
        let Variable { lower, upper, .. } =
            std::mem::replace(&mut self.variables[index as usize], assigned);
        // An unknown type is only ever chosen as one above the lower bounds.
        lower
            .into_iter()
            .filter(|_| !value.has_error())
            .for_each(|lower| self.subtype(lower, value));
        upper.into_iter().for_each(|upper| self.subtype(value, upper));
    }

    /// Gives a value to every variable in a type.
    pub fn resolve(&mut self, ty: Ty<'a>) -> Ty<'a> {
        while let Some(&index) = self.open(ty).first().filter(|_| self.step(1)) {
            self.resolve_variable(index);
        }
        self.current(ty)
    }

    /// First come the variables inside its bounds. Then it is the least type above its lower bounds,
    /// or without any the greatest below its upper bounds.
    fn resolve_variable(&mut self, index: u32) {
        let Variable { value: None, lower, upper, is_being_resolved: false } =
            self.variables[index as usize].clone()
        else {
            return;
        };
        self.variables[index as usize].is_being_resolved = true;
        for &bound in lower.iter().chain(&upper) {
            let is_first = match self.current(bound).kind() {
                TyKind::Var(other) => {
                    self.proper(index, true).is_empty() && !self.proper(other, true).is_empty()
                }
                _ => true,
            };
            self.open(bound)
                .into_iter()
                .filter(|_| is_first)
                .for_each(|inner| self.resolve_variable(inner));
        }
        if self.variables[index as usize].value.is_none() {
            let (lower, upper) = (self.proper(index, true), self.proper(index, false));
            self.assign(
                index,
                if lower.is_empty() {
                    self.greatest_below(&upper)
                } else {
                    self.least_above(&lower)
                },
            );
        }
    }

    /// The lower or the upper bounds that have no variable in them.
    fn proper(&mut self, index: u32, is_lower: bool) -> Vec<Ty<'a>> {
        let Variable { lower, upper, .. } = self.variables[index as usize].clone();
        let bounds = if is_lower { lower } else { upper };
        bounds
            .into_iter()
            .map(|bound| self.current(bound))
            .filter(|bound| !bound.has_vars())
            .collect()
    }

    fn classes_above(&self, ty: Ty<'a>) -> Vec<ClassId> {
        let ty = self.erased(ty);
        let classes = ty.conjuncts().iter().filter_map(|conjunct| conjunct.as_class());
        classes.flat_map(|(class, _)| self.program.all_ancestors(class)).collect()
    }

    fn is_below(&self, below: Ty<'a>, above: Ty<'a>) -> bool {
        let is_below = |part: &Ty<'a>| {
            part.as_class().is_some_and(|(class, args)| {
                self.program.args_at(self.erased(below), class) == Some(args)
            })
        };
        below == above || above.conjuncts().iter().all(is_below)
    }

    /// The JLS's `lub`.
    pub fn least_above(&self, types: &[Ty<'a>]) -> Ty<'a> {
        let program = self.program;
        if let Some(&top) =
            types.iter().find(|&&top| types.iter().all(|&ty| self.is_below(ty, top)))
        {
            return top;
        }
        let at = |ty, class| program.args_at(self.erased(ty), class);
        let mut common = self.classes_above(types[0]);
        common.retain(|&class| types.iter().all(|&ty| at(ty, class).is_some()));
        let least = program.intersection(common.into_iter().map(|class| program[class].self_type));
        let agreed = |conjunct: &Ty<'a>| {
            let class = conjunct.as_class()?.0;
            let args = at(types[0], class)
                .filter(|&args| types.iter().all(|&ty| at(ty, class) == Some(args)))?;
            Some(program.types.subst(*conjunct, Subst::class(args)))
        };
        let conjuncts: Option<Vec<_>> = least.conjuncts().iter().map(agreed).collect();
        conjuncts.map_or(program.types.error(), |conjuncts| program.intersection(conjuncts))
    }

    /// The JLS's `glb`.
    fn greatest_below(&self, types: &[Ty<'a>]) -> Ty<'a> {
        let bottom =
            types.iter().find(|&&bottom| types.iter().all(|&ty| self.is_below(bottom, ty)));
        bottom.copied().unwrap_or_else(|| self.program.intersection(types.iter().copied()))
    }
}
