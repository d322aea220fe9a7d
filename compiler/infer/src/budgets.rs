//! Every number that bounds the solver's work, with the reason for it.
//!
//! None of them can turn a well-typed program into a type error. One that ends a search is
//! reported as a limit, or as a note on a list. The others only choose between a quick way and a
//! thorough one.

// Depth. Whether any type meets a set of F-bounds is undecidable, so the types that the search
// makes up have a limit on their depth. A level of type arguments is charged by how it came about.

/// A level that other types are about to fill in, such as the `a` of a `List<a>` above a `Cons<Int>`.
pub const COPIED_LEVEL: u32 = 1;

/// A level that nothing asks for. There is one way to guess it for each generic class.
pub const GUESSED_LEVEL: u32 = 8;

/// The depth of a first attempt. It is doubled while a conflict rests on it.
pub const FIRST_DEPTH: u32 = 2 * GUESSED_LEVEL;

/// Past this depth, the search is declared too deep.
pub const LAST_DEPTH: u32 = 4 * FIRST_DEPTH;

/// How often a variable may go round a cycle of calls and come back as another type. Whether
/// polymorphic recursion has a typing is undecidable too.
pub const LAPS: u32 = 3;

/// So many levels of a signature may copy its other parts, as the second `List` in
/// `Pair<List<T>, List<T>>` does, before that counts as feeding on itself.
pub const PLAIN_LEVELS: u32 = 2;

/// Where the occurs check has refuted a cluster, a second look lets types feed on themselves, one
/// level deeper each time, up to this depth.
pub const LAST_GROWTH: u32 = 6;

// Patience: the conflicts after which a search that need not end is given up.

/// For a typing with polymorphic recursion or deeper types, and for further errors in a program.
pub const PATIENCE: u64 = 10_000;

/// Two searches that take turns get so many times the patience for the next. A turn starts from
/// nothing, and this keeps all the earlier ones to a third of the last.
pub const PATIENCE_GROWTH: u64 = 4;

/// For the preferred solution, before asking whether there is any. Only refuted values count.
pub const BRIEF_PATIENCE: u64 = 50;

/// For each depth to which a type may feed on itself.
pub const GROWTH_PATIENCE: u64 = 2_000;

/// For one comparison of two typings. Only F-bounds with no obvious witness take so many.
pub const COVERS_PATIENCE: u64 = 10_000;

/// For the typings of one method that need guessed types.
pub const LISTING_PATIENCE: u64 = 20_000;

/// For those in which an override recurs at other types, for each class of the program. A variable
/// that may be of any class takes a conflict for each.
pub const THROUGH_OVERRIDES_PATIENCE: u64 = 100;

/// A listing ends once so many of the typings that it found were covered by listed ones.
pub const FRUITLESS_TYPINGS: usize = 500;

/// The errors that are looked for in one cluster. Each costs a search of its own.
pub const MOST_ERRORS: usize = 20;

// Explaining. The verdict stands by then, so these only bear on how good its error is.

/// The conflicts that solving a part of the constraints may take.
pub const CORE_PATIENCE: u64 = 2_000;

/// A conflict with more constraints is reported as the search found it. Cutting it down takes a
/// search for each, and so does finding the one to blame.
pub const CORE_SIZE: usize = 400;

/// So is one that takes more than this many expressions to look at, over all those searches.
pub const CORE_WORK: usize = 1_000_000;

/// The constraints of one conflict that are suspects. Few conflicts that people make have more.
pub const SUSPECTS: usize = 48;

/// The mends that are tried for one suspect. One that works is nearly always among the first few.
pub const MENDS: usize = 12;

/// The units outside a conflict that a trial hears. A few objectors outvote as well as many.
pub const WITNESSES: usize = 24;

/// The work of one trial, in looks at the clock. A program of 150 lines is inferred in about ten.
pub const TRIAL_WORK: u32 = 24;

/// That of all trials for one error: about a tenth of a second.
pub const TRIAL_WORK_PER_ERROR: u32 = 400;

/// That for all errors of a program, with so many steps more for each of its expressions. These
/// pay for checking a suggestion against the whole of a large program, and keep the sum linear.
pub const TRIAL_WORK_PER_PROGRAM: u32 = 4 * TRIAL_WORK_PER_ERROR;
pub const TRIAL_STEPS_PER_EXPRESSION: u32 = 16;

/// That for explaining a likely mistake once the time is up: about half a second.
pub const SUSPICION_WORK: u32 = 2_000;

/// The constraints of a conflict that are tried for a clear headline. Each may take a search.
pub const HEADLINES: usize = 12;

/// A message shows type arguments down to this depth. Types that share parts can be huge.
pub const SHOWN_DEPTH: u32 = 6;

/// The steps of finding the place where two types differ. F-bounds can lead round in a circle.
pub const MISMATCH_STEPS: u32 = 2_000;

/// `why` shows so many other typings, and tries so many other classes for a shared name. Each takes
/// a search.
pub const OTHER_TYPINGS: usize = 4;
pub const RIVALS: usize = 3;

// Memory.

/// Bytes of trees and types. A program of the greatest size needs less, unless its types explode.
pub const ARENA_BYTES: usize = 1 << 30;

/// The literals and reasons in all nogoods. So many take about a gigabyte.
pub const NOGOOD_SIZE: usize = 100_000_000;

// The quick way or the thorough one.

/// A family is solved with so many of its overrides, and each further one is checked against the
/// outcome. The families that people write are mostly smaller, and are solved whole.
pub const SAMPLE: usize = 8;

/// After reopening callees so often, one at a time, a cluster takes in as many as it has members.
/// Doubling keeps a demand that travels down a long chain of calls linear.
pub const NARROW_REOPENINGS: u32 = 4;

/// After waiting so often for one signature at a time, a cluster has all like it solved. A method
/// that people write seldom waits more than twice.
pub const WAITS: u32 = 8;

/// The length of the chain of callers that is heard before a site looks further. A parameter is
/// rarely handed on more often before its class shows.
pub const CALLERS: usize = 4;

/// After changing so often under its users, a cluster takes them in, which ends the changes.
pub const REVISIONS: u32 = 3;

/// The variables that are looked at to rule out alternatives before they are tried. The answer is
/// nearly always a step or two away, and a full search from every site would be quadratic.
pub const LOOKAHEAD: usize = 48;

/// The decisions that a search may waste, beyond one for every four sites, before it starts again
/// in another way. Starting again costs about as much.
pub const WASTED_DECISIONS: usize = 100;

/// The conflicts before a search for any solution may change its order. The next time takes half as
/// many again as there have been, so that the search ends.
pub const FIRST_NEW_ORDER: u64 = 100;

/// The SAT solver's formula takes a trial of each candidate of each open site. It waits for one
/// wasted decision for so many, since a thousand namesakes make a million trials.
pub const TRIALS_PER_WASTE: usize = 16;

/// With fewer open sites than this, the search is as quick as the SAT solver.
pub const FEWEST_SITES_FOR_SAT: usize = 12;

/// While typings are listed, so many of the latest are held against a branch before it is complete.
pub const RECENT_TYPINGS: usize = 24;

/// The steps of one attempt to see, without a search, that a typing covers a branch.
pub const ENTAILMENT_STEPS: u32 = 100_000;

/// Types up to this size are cheaper to walk again than to remember.
pub const SMALL_TYPE: u32 = 16;

/// Steps of propagation between two looks at the clock.
pub const CLOCK_PERIOD: u32 = 1024;
