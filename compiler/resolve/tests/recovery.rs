//! One slip in a good program gives one error, and leaves a class table that keeps its invariants.

use bumpalo::Bump;
use fgj_resolve::resolve;
use fgj_source::{Diagnostic, Sources};
use fgj_types::{Expr, ExprKind, Program, Ty};

/// Each has a space between any two tokens.
const GOOD: [&str; 2] = [CALCULUS, JAVA];

const CALCULUS: &str = "import std . Int ;
class Pair < X , Y extends Object > extends Object {
  X fst ;
  Y snd ;
  Pair ( X fst , Y snd ) { super ( ) ; this . fst = fst ; this . snd = snd ; }
  < Z > Pair < Z , Y > setfst ( Z other ) { return new Pair < Z , Y > ( other , this . snd ) ; }
  swap ( ) {
    return new Pair ( this . snd , this . fst ) ;
  }
}
class Point extends Pair < Int , Int > {
  Object label ;
  pick ( flag , extra ) { return flag ? ( Int ) this . label : this . fst . add ( extra ) ; }
  swap ( ) { return this . < Int > setfst ( this . snd ) ; }
}
class Demo {
  origin ( ) { return new Point ( 0 , 0 , \"origin\" ) ; }
}
new Demo ( ) . origin ( ) . swap ( ) . fst";

const JAVA: &str = "package shapes ;
interface Shape < T extends Shape < T > & Named > {
  double area ( ) ;
  default boolean isLarge ( ) { return area ( ) > 9 && ! ( this instanceof Named ) ; }
}
interface Named { name ( ) ; }
public final class Square implements Shape < Square > , Named {
  private final double side , twice ;
  Square ( double side ) { this . side = side ; twice = 2 * side ; }
  @Override
  public double area ( ) {
    var half = side / 2 ;
    if ( half < 0 ) {
      throw new Negative ( \"side\" ) ;
    } else if ( half == 0 ) return half ;
    return side * side ;
  }
  static scaler ( k ) { return ( a , b ) -> { return new Square ( k * ( double ) a ) ; } ; }
  public name ( ) { return \"square\" + twice ; }
}";

fn errors(text: &str) -> Vec<Diagnostic> {
    let (arena, mut sources) = (Bump::new(), Sources::default());
    sources.add("test.fgj", text);
    let resolved = resolve(&arena, &mut sources, Default::default());
    assert_invariants(&resolved.program);
    resolved.diagnostics
}

fn assert_invariants(program: &Program) {
    fn has_its_arguments(program: &Program, ty: Ty) -> bool {
        ty.as_class().is_none_or(|(class, args)| {
            program[class].generics.len() == args.len()
                && args.iter().all(|&arg| has_its_arguments(program, arg))
        })
    }
    for (id, class) in program.classes.iter_enumerated() {
        assert_eq!(program.ancestors(id).take(100).count(), class.depth as usize + 1);
        assert!(
            class.generics.iter().all(|generic| generic.bound.conjuncts()[0].as_class().is_some())
        );
        let mut types = class.fields.iter().map(|field| field.ty).chain(class.superclass);
        assert!(types.all(|written| has_its_arguments(program, written.ty)));
    }
    for method in &program.methods {
        assert!(
            method
                .overrides
                .iter()
                .all(|&above| program[above].params.len() == method.params.len())
        );
    }
    for meeting in program.classes.indices().flat_map(|class| program.meetings(class)) {
        assert!(
            meeting.iter().all(|&m| program[m].params.len() == program[meeting[0]].params.len())
        );
    }
    for body in program.methods.iter().map(|method| method.body).chain(program.main) {
        body.walk(&mut |expr: &Expr| {
            assert!(expr.id.index() < program.expr_count);
            if let ExprKind::New { class, args, .. } = expr.kind {
                assert_eq!(args.len(), program.fields(program[class].self_type).len());
            }
        });
    }
}

/// A good program with each token in turn replaced by what `slip` makes of it.
fn slips(slip: impl Fn(&str) -> Option<String>) -> impl Iterator<Item = String> {
    let tokens = GOOD.into_iter().flat_map(|good| {
        let starts = good.match_indices(|c: char| !c.is_whitespace()).map(|(start, _)| start);
        starts
            .filter(move |&start| start == 0 || good[..start].ends_with([' ', '\n']))
            .map(move |start| (good, start))
    });
    tokens.filter_map(move |(good, start)| {
        let token = good[start..].split_whitespace().next()?;
        Some(format!("{}{}{}", &good[..start], slip(token)?, &good[start + token.len()..]))
    })
}

fn assert_at_most_one_error(texts: impl Iterator<Item = String>) {
    let report = |text: String| {
        let found: Vec<_> = errors(&text).into_iter().map(|error| error.message).collect();
        let changed =
            text.lines().find(|&line| GOOD.iter().all(|good| good.lines().all(|old| old != line)));
        (found.len() > 1).then(|| format!("{}\n    {found:?}", changed.unwrap_or_default()))
    };
    let reports: Vec<_> = texts.filter_map(report).collect();
    assert!(reports.is_empty(), "{}", reports.join("\n"));
}

fn is_punctuation(token: &str) -> bool {
    token.len() == 1 && token.starts_with(|c: char| c.is_ascii_punctuation())
}

#[test]
fn the_good_program_has_no_error() {
    GOOD.into_iter().for_each(|good| assert_eq!(errors(good), []));
}

#[test]
fn a_missing_mark_or_keyword_is_one_error() {
    let is_keyword =
        |token: &str| matches!(token, "class" | "extends" | "new" | "return" | "super" | "this");
    assert_at_most_one_error(slips(|token| {
        (is_punctuation(token) || is_keyword(token)).then(String::new)
    }));
}

#[test]
fn a_doubled_token_is_one_error() {
    assert_at_most_one_error(slips(|token| Some(format!("{token} {token}"))));
}

#[test]
fn a_stray_character_or_an_open_comment_or_string_is_one_error() {
    for stray in ["#", "/*", "\""] {
        assert_at_most_one_error(slips(|token| Some(format!("{stray} {token}"))));
    }
}

#[test]
fn a_broken_literal_or_import_still_counts_as_one() {
    let user = "class User { Int n; Comparable<String> c; twice(x) { return x.mult(x); } }";
    let broken = [
        "class A { inc(n) { return n ^ 1; } }",
        "class A { inc(n) { return n.add(1; } }",
        "99999999999999999999",
        "\"abc",
        "import std*; class A { List<A> list; m(l) { return l.reverse(); } }",
    ];
    for text in broken {
        assert_eq!(errors(&format!("{user}\n{text}")).len(), 1, "{text}");
    }
    assert_eq!(errors("class A { List<A> list; inc(n) { return n ^ 1; } }").len(), 2);
}

#[test]
fn no_token_in_any_place_breaks_an_invariant() {
    for other in ["{", "}", "(", "class", "public", "Point", "swap"] {
        assert!(
            slips(|_| Some(other.to_owned())).map(|text| errors(&text).len()).sum::<usize>() > 0
        );
    }
}
