//! What the solver knows of the program around the units that it is typing.

mod arity;
mod descendants;
mod families;
mod given;
mod meetings;
mod members;
mod nearness;
mod sample;

use std::cell::OnceCell;
use std::hash::Hash;

use fgj_types::{ClassId, ClassKind, Expr, ExprId, MethodId, Program, Signature, Ty, TyKind};
use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::arity::{Arities, Arity};
use self::descendants::Descendants;
pub(crate) use self::families::{Families, FamilyId, Unit, UnitId, is_silent};
pub(crate) use self::given::seen_from;
use self::members::Members;
pub(crate) use self::members::{Member, Selector, evident_class};
use self::nearness::Nearness;
pub(crate) use self::nearness::{Component, Tier};

/// What follows from the program's text alone.
pub(crate) struct Environment<'p, 'a> {
    pub program: &'p Program<'a>,
    pub families: Families<'a>,
    pub members: Members,
    pub subclasses: Descendants<ClassId>,
    /// A method that implements another only where they meet counts as its override.
    pub overrides: Descendants<MethodId>,
    /// The methods that are in a meeting.
    pub meeting: FxHashSet<MethodId>,
    /// Whether some type parameter has the name of a class.
    pub has_shadowing: bool,
    /// Whether the user's classes are in more than one file.
    pub has_several_files: bool,
    /// Whether each class is in the bound of a written type parameter.
    is_bound: IndexVec<ClassId, bool>,
    /// A highest declaration above each method.
    roots: IndexVec<MethodId, MethodId>,
    nearness: OnceCell<Nearness>,
    /// `Object` and the library's classes are in none.
    by_component: OnceCell<FxHashMap<Option<Component>, Placed>>,
}

/// Classes, each after its place when all are counted level by level from `Object`.
type Placed = Vec<(usize, ClassId)>;

impl<'p, 'a> Environment<'p, 'a> {
    /// Under `--strict` every family is solved whole, so that its cycles of calls are in sight.
    pub fn new(program: &'p Program<'a>, strict: bool) -> Self {
        let of_classes = program.classes.iter().flat_map(|class| class.generics);
        let of_methods = program.methods.iter().filter_map(|m| m.written.generics).flatten();
        let mut generics = of_classes.chain(of_methods);
        let mut is_bound = index_vec![false; program.classes.len()];
        for generic in generics.clone() {
            classes(generic.bound.conjuncts()).for_each(|class| is_bound[class] = true);
        }
        let inheritance = program.classes.iter_enumerated().flat_map(|(id, class)| {
            let direct = class.superclass.iter().chain(class.interfaces);
            direct.filter_map(move |written| Some((written.ty.as_class()?.0, id)))
        });
        let subclasses = Descendants::new(program.classes.len(), inheritance.collect());

        let downwards = downwards(program);
        let mut roots: IndexVec<MethodId, _> = program.methods.indices().collect();
        let mut overriding = Vec::new();
        for &method in &downwards {
            roots[method] = program[method].overridden().map_or(method, |above| roots[above]);
            overriding.extend(program[method].overrides.iter().map(|&above| (above, method)));
        }
        let has_subtypes = |class| is_bound[class] || !subclasses.children(class).is_empty();
        let given = given::given_signatures(program, &downwards, has_subtypes);
        let families = Families::new(program, &downwards, given, !strict);
        for meeting in families.meetings.iter().filter(|meeting| !meeting.is_in_bound()) {
            let (first, others) = (meeting.declarations[0], &meeting.declarations[1..]);
            overriding.extend(others.iter().map(|&other| (other, first)));
        }
        let own = program.classes.iter().filter(|class| !class.in_library);
        let mut files = own.filter_map(|class| Some(class.span?.file));
        Self {
            program,
            has_several_files: files.next().is_some_and(|first| files.any(|file| file != first)),
            meeting: families.meetings.iter().flat_map(|m| &m.declarations).copied().collect(),
            families,
            members: Members::new(program),
            subclasses,
            overrides: Descendants::new(program.methods.len(), overriding),
            has_shadowing: generics.any(|generic| program.class_hidden_by(generic).is_some()),
            is_bound,
            roots,
            nearness: OnceCell::new(),
            by_component: OnceCell::new(),
        }
    }

    /// Whether a class has a subclass, or a written type parameter below it.
    pub fn has_subtypes(&self, class: ClassId) -> bool {
        self.is_bound[class] || !self.subclasses.children(class).is_empty()
    }

    /// Whether no program could give the class a subclass.
    pub fn is_final(&self, class: ClassId) -> bool {
        self.program[class].native.is_some() || self.program[class].kind == ClassKind::Final
    }

    /// A *sealed* class is a type that nothing else lies below, such as `Int`. So a variable below
    /// it is equal to it.
    #[inline]
    pub fn is_sealed(&self, class: ClassId) -> bool {
        self.is_final(class) && self.program[class].generics.is_empty() && !self.is_bound[class]
    }

    /// The native class whose values alone have a class type: `String` for `String` itself, and for
    /// `Comparable<String>` unless another class could be one.
    pub fn sole_native(&self, class: ClassId, args: &[Ty<'a>]) -> Option<ClassId> {
        let program = self.program;
        let args_of = |below: ClassId| program.args_at(program[below].self_type, class);
        let mut natives = classes(args).chain([class]).filter(|&own| program[own].native.is_some());
        let sole = natives.find(|&own| args_of(own) == Some(args))?;
        let may_match =
            |(&own, &arg): (&Ty<'a>, _)| own == arg || matches!(own.kind(), TyKind::Param(_));
        let is_rival = |&other: &ClassId| {
            other != sole && args_of(other).is_some_and(|own| own.iter().zip(args).all(may_match))
        };
        Some(sole).filter(|_| !self.subclasses.children(class).iter().any(is_rival))
    }

    /// A highest declaration of a member.
    pub fn root(&self, member: Member) -> Member {
        match member {
            Member::Method(method) => Member::Method(self.roots[method]),
            _ => member,
        }
    }

    /// How near a member is to the code of `class`.
    pub fn tier(&self, class: ClassId, member: Member) -> Tier {
        self.nearness().tier(self.program, class, member.class(self.program))
    }

    /// Whether a chain of mentions, in either direction, leads from one class to another.
    pub fn are_connected(&self, class: ClassId, other: ClassId) -> bool {
        class == other || self.component(class) == self.component(other)
    }

    /// A class of the user's is a *stranger* to the code of one that it is not connected to. Nothing
    /// is a stranger to the main expression.
    pub fn is_stranger(&self, code: ClassId, class: ClassId) -> bool {
        code != ClassId::OBJECT && is_users(self.program, class) && !self.are_connected(code, class)
    }

    /// The classes that are no strangers to the code of all of these, level by level from `Object`.
    pub fn known_to(&self, code: impl Iterator<Item = ClassId> + Clone) -> Vec<ClassId> {
        if code.clone().any(|class| class == ClassId::OBJECT) {
            return self.subclasses.subtree(ClassId::OBJECT);
        }
        let key = |class| is_users(self.program, class).then(|| self.component(class));
        let by_component = self.by_component.get_or_init(|| {
            let placed = self.subclasses.subtree(ClassId::OBJECT).into_iter().enumerate();
            grouped(placed.map(|placed| (key(placed.1), placed)))
        });
        let keys: FxHashSet<_> = code.map(key).chain([None]).collect();
        let mut known: Vec<_> = keys.iter().flat_map(|key| &by_component[key]).collect();
        known.sort_unstable();
        known.into_iter().map(|&(_, class)| class).collect()
    }

    /// The same for all classes that are connected.
    pub fn component(&self, class: ClassId) -> Component {
        self.nearness().component(class)
    }

    /// The candidates of a selector, up to some tier, the nearest to the code of `class` first.
    pub fn nearest_first(
        &self,
        class: ClassId,
        selector: Selector,
        furthest: Tier,
    ) -> impl Iterator<Item = (Tier, Member)> {
        let all = self.members.candidates(selector);
        let ranked = (all.len() > 1)
            .then(|| self.nearness().ranked(self.program, all, class, selector, furthest));
        let only = all.first().filter(|_| all.len() == 1).map(|&only| (Tier::Hierarchy, only));
        ranked.into_iter().flatten().chain(only)
    }

    /// The candidates of a selector, but for those in the user's classes of the furthest tier.
    pub fn without_unrelated(
        &self,
        class: ClassId,
        selector: Selector,
    ) -> impl Iterator<Item = Member> {
        let is_library = |member: &Member| self.program[member.class(self.program)].in_library;
        let library =
            self.members.candidates(selector).iter().rev().copied().take_while(is_library);
        let near = self.nearest_first(class, selector, Tier::File).map(|(_, member)| member);
        library.chain(near.filter(move |member| !is_library(member)))
    }

    fn nearness(&self) -> &Nearness {
        self.nearness.get_or_init(|| Nearness::new(self.program, &self.members))
    }
}

/// The classes of those types that are class types.
pub(crate) fn classes(types: &[Ty]) -> impl Iterator<Item = ClassId> + Clone {
    types.iter().filter_map(|ty| Some(ty.as_class()?.0))
}

/// Whether a class is neither `Object` nor the library's.
fn is_users(program: &Program, class: ClassId) -> bool {
    class != ClassId::OBJECT && !program[class].in_library
}

/// The values that come with each key, in order.
pub(crate) fn grouped<K: Eq + Hash, V>(
    pairs: impl Iterator<Item = (K, V)>,
) -> FxHashMap<K, Vec<V>> {
    let mut groups = FxHashMap::<_, Vec<_>>::default();
    pairs.for_each(|(key, value)| groups.entry(key).or_default().push(value));
    groups
}

/// Every method, after those that it overrides.
fn downwards(program: &Program) -> Vec<MethodId> {
    let mut classes: Vec<_> = program.classes.iter().collect();
    classes.sort_by_key(|class| class.depth as usize + class.all_interfaces.len());
    classes.into_iter().flat_map(|class| class.methods).copied().collect()
}

/// What earlier problems have settled.
#[derive(Clone, Default)]
pub(crate) struct Progress<'a> {
    /// The signatures that can be relied on so far: the paper's method environment `Π`.
    pub signatures: IndexVec<MethodId, Option<Signature<'a>>>,
    /// The methods that have no typing. Their signatures agree with every use.
    pub failed: FxHashSet<MethodId>,
    /// The methods of bare families whose signatures the next lambda should have a say in.
    pub awaiting_lambdas: FxHashSet<MethodId>,
    pub arities: Arities,
    /// The casts that get a warning in every typing.
    pub noisy_casts: FxHashSet<ExprId>,
    /// How often each site has had to look further for its candidate.
    pub reach: FxHashMap<ExprId, usize>,
    /// A body that stands in for a unit's own, to see whether it would mend an error.
    pub mended: Option<(UnitId, &'a Expr<'a>)>,
}

impl<'a> Progress<'a> {
    pub fn new(env: &Environment<'_, 'a>) -> Self {
        Self { signatures: env.families.given.clone(), ..Self::default() }
    }

    pub fn body(&self, env: &Environment<'_, 'a>, unit: UnitId) -> Option<&'a Expr<'a>> {
        let mended = self.mended.filter(|&(mended, _)| mended == unit);
        mended.map(|(_, body)| body).or_else(|| env.families.body(env.program, unit))
    }

    pub fn arity(&self, env: &Environment, unit: UnitId) -> Arity {
        let family = env.families.family(unit);
        self.arities.decided(family).unwrap_or(env.families.all[family].arity)
    }

    /// Whether a call with so many type arguments may decide the arity of a unit's family.
    pub fn may_take(&self, env: &Environment, unit: UnitId, count: usize) -> bool {
        matches!(self.arity(env, unit), Arity::AtLeast(least) if least <= count)
            && !self.arities.is_refused(env.families.family(unit), count)
    }
}
