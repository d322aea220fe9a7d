//! How near each candidate of a site is to the class that the site is in.
//!
//! A class *mentions* the classes that its text names, and those of its literals. The candidates
//! are produced lazily, tier by tier, so a name with a thousand owners costs no more than one with
//! two.

use fgj_source::FileId;
use fgj_types::{ClassId, Expr, ExprKind, Program, Ty};
use index_vec::{IndexVec, index_vec};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::members::{Member, Members, Selector};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tier {
    /// Joined to the class by inheritance. A library class counts only if it is a supertype.
    Hierarchy,
    /// A class that it mentions, or a supertype of one.
    Mentioned,
    /// Joined to it by mentions in either direction, library classes aside.
    Connected,
    File,
    /// A library class that its file imports.
    Imported,
    Unrelated,
}

/// A greatest set of classes that are connected by mentions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Component(u32);

/// A set of the user's classes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Circle {
    Hierarchy(u32),
    Connected(u32),
    File(FileId),
    Only(ClassId),
}

pub(crate) struct Nearness {
    /// The class's own hierarchy and connected classes, each by one of its members.
    circles: IndexVec<ClassId, [u32; 2]>,
    /// In order, with their supertypes. The main expression counts as the text of `Object`.
    mentions: IndexVec<ClassId, Box<[ClassId]>>,
    /// The candidates of each homonym in each circle.
    candidates: FxHashMap<(Selector, Circle), SmallVec<[Member; 2]>>,
}

impl Nearness {
    pub fn new(program: &Program, members: &Members) -> Self {
        let mut named =
            Named { classes: Vec::new(), has: index_vec![false; program.classes.len()] };
        let mentions: IndexVec<ClassId, _> =
            program.classes.indices().map(|class| mentions(program, class, &mut named)).collect();
        let is_users = |&class: &ClassId| super::is_users(program, class);
        let [mut hierarchies, mut connected] = [(); 2].map(|()| UnionFind::new(mentions.len()));
        for (id, class) in program.classes.iter_enumerated().filter(|(id, _)| is_users(id)) {
            let direct = class.superclass.iter().chain(class.interfaces);
            for above in direct.filter_map(|written| Some(written.ty.as_class()?.0)) {
                if is_users(&above) {
                    hierarchies.union(id.raw(), above.raw());
                }
            }
            for other in mentions[id].iter().filter(|other| is_users(other)) {
                connected.union(id.raw(), other.raw());
            }
        }
        let labels = hierarchies.into_labeling().into_iter().zip(connected.into_labeling());
        let circles = labels.map(<[u32; 2]>::from).collect();
        let mut nearness = Self { circles, mentions, candidates: FxHashMap::default() };
        for (selector, members) in members.homonyms() {
            for &member in members {
                let class = member.class(program);
                let shared = is_users(&class).then(|| nearness.circles(program, class));
                for circle in shared.into_iter().flatten().flatten().chain([Circle::Only(class)]) {
                    nearness.candidates.entry((selector, circle)).or_default().push(member);
                }
            }
        }
        nearness
    }

    fn circles(&self, program: &Program, class: ClassId) -> [Option<Circle>; 3] {
        let [hierarchy, connected] = self.circles[class];
        let file = file(program, class).map(Circle::File);
        [Some(Circle::Hierarchy(hierarchy)), Some(Circle::Connected(connected)), file]
    }

    pub fn component(&self, class: ClassId) -> Component {
        Component(self.circles[class][1])
    }

    /// How near `owner` is to `class`.
    pub fn tier(&self, program: &Program, class: ClassId, owner: ClassId) -> Tier {
        let is_shared = |circle: usize| self.circles[class][circle] == self.circles[owner][circle];
        let imports = |file| program.imports.contains(&(file, owner));
        if is_shared(0) || program.is_subclass(class, owner) {
            Tier::Hierarchy
        } else if self.mentions[class].binary_search(&owner).is_ok() {
            Tier::Mentioned
        } else if is_shared(1) {
            Tier::Connected
        } else if file(program, class) == file(program, owner) {
            Tier::File
        } else if file(program, class).is_some_and(imports) {
            Tier::Imported
        } else {
            Tier::Unrelated
        }
    }

    /// The candidates of a homonym by their tiers, and within a tier as their classes are declared.
    pub fn ranked<'n>(
        &'n self,
        program: &'n Program,
        all: &'n [Member],
        class: ClassId,
        selector: Selector,
        furthest: Tier,
    ) -> impl Iterator<Item = (Tier, Member)> {
        debug_assert!(all.len() > 1, "only homonyms are indexed");
        let (mut list, mut members, mut tier) = (0, [].iter(), Tier::Hierarchy);
        std::iter::from_fn(move || {
            loop {
                let is_in_tier = |m: &&Member| self.tier(program, class, m.class(program)) == tier;
                if let Some(&member) = members.find(is_in_tier) {
                    return Some((tier, member));
                }
                let next = self
                    .list(program, all, class, selector, list)
                    .filter(|next| next.0 <= furthest)?;
                (list, tier, members) = (list + 1, next.0, next.1.iter());
            }
        })
    }

    /// The lists that the candidates of each tier are among, by their number.
    fn list<'n>(
        &'n self,
        program: &Program,
        all: &'n [Member],
        class: ClassId,
        selector: Selector,
        number: usize,
    ) -> Option<(Tier, &'n [Member])> {
        let within =
            |circle| self.candidates.get(&(selector, circle)).map_or(&[][..], |members| members);
        let library = || &all[all.partition_point(|m| !program[m.class(program)].in_library)..];
        let ([hierarchy, connected], mentions) = (self.circles[class], &self.mentions[class]);
        // Whichever of the candidates and the mentions are fewer are gone through.
        let is_scanned = all.len() <= mentions.len();
        let past_mentions = 2 + if is_scanned { 1 } else { mentions.len() };
        Some(match (number, number.checked_sub(past_mentions)) {
            (0, _) => (Tier::Hierarchy, within(Circle::Hierarchy(hierarchy))),
            (1, _) => (Tier::Hierarchy, library()),
            (_, None) if is_scanned => (Tier::Mentioned, all),
            (_, None) => (Tier::Mentioned, within(Circle::Only(mentions[number - 2]))),
            (_, Some(0)) => (Tier::Connected, within(Circle::Connected(connected))),
            (_, Some(1)) => {
                (Tier::File, file(program, class).map_or(&[], |file| within(Circle::File(file))))
            }
            (_, Some(2)) => (Tier::Imported, library()),
            (_, Some(3)) => (Tier::Unrelated, all),
            _ => return None,
        })
    }
}

fn file(program: &Program, class: ClassId) -> Option<FileId> {
    program[class].span.or(program.main.map(|main| main.span)).map(|span| span.file)
}

/// The classes that have been found in the text of one class.
struct Named {
    classes: Vec<ClassId>,
    has: IndexVec<ClassId, bool>,
}

impl Named {
    fn push(&mut self, class: ClassId) {
        if !std::mem::replace(&mut self.has[class], true) {
            self.classes.push(class);
        }
    }

    /// In order. It is empty afterwards.
    fn take(&mut self) -> Box<[ClassId]> {
        self.classes.sort_unstable();
        self.classes.drain(..).inspect(|&class| self.has[class] = false).collect()
    }
}

fn mentions<'a>(program: &Program<'a>, id: ClassId, named: &mut Named) -> Box<[ClassId]> {
    let class = &program[id];
    if class.in_library {
        return Box::default();
    }
    let header = class.superclass.iter().chain(class.interfaces);
    let fields = class.fields.iter().map(|field| &field.ty);
    header.chain(fields).for_each(|written| name_type(written.ty, named));
    class.generics.iter().for_each(|generic| name_type(generic.bound, named));
    for method in class.methods.iter().map(|&method| &program[method]) {
        let written = method.written;
        let bounds = written.generics.into_iter().flatten().map(|generic| generic.bound);
        let others = written.params.iter().chain([&written.result]).flatten().map(|w| w.ty);
        bounds.chain(others).for_each(|ty| name_type(ty, named));
        method.body.walk(&mut |expr| name_in(program, expr, named));
    }
    if let Some(main) = program.main.filter(|_| id == ClassId::OBJECT) {
        main.walk(&mut |expr| name_in(program, expr, named));
    }
    for at in 0..named.classes.len() {
        // Its own supertypes are in its hierarchy anyway, and a deep one has many.
        if !program.is_subclass(id, named.classes[at]) {
            program.all_ancestors(named.classes[at]).for_each(|above| named.push(above));
        }
    }
    named.take()
}

fn name_type(ty: Ty, named: &mut Named) {
    for (class, args) in ty.conjuncts().iter().filter_map(|conjunct| conjunct.as_class()) {
        named.push(class);
        args.iter().for_each(|&arg| name_type(arg, named));
    }
}

#[inline]
fn name_in(program: &Program, expr: &Expr, named: &mut Named) {
    let (class, type_args, binders) = match expr.kind {
        ExprKind::New { class, type_args, .. } => (Some(class), type_args, &[][..]),
        ExprKind::StaticCall { method, type_args, .. } => {
            (Some(program[method].class), type_args, &[][..])
        }
        ExprKind::Call { type_args, .. } => (None, type_args, &[][..]),
        ExprKind::InstanceOf { class, .. } => (Some(class), None, &[][..]),
        ExprKind::Lambda { params, .. } => (None, None, params),
        ExprKind::Let { local, .. } => (None, None, std::slice::from_ref(local)),
        ExprKind::Cast { target, .. } => return name_type(target.ty, named),
        ExprKind::Literal { ty, .. } => return name_type(ty, named),
        _ => return,
    };
    class.into_iter().for_each(|class| named.push(class));
    let declared = binders.iter().filter_map(|binder| binder.written.as_ref());
    type_args.unwrap_or_default().iter().chain(declared).for_each(|w| name_type(w.ty, named));
}
