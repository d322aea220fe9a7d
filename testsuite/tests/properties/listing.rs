//! What `--all` lists starts with the completion's signature, can be written into the program, and
//! is maximal.

use fgj_driver::Bump;
use fgj_testsuite::ensure;
use fgj_testsuite::generate::{Programs, Style, compile};

use crate::runner::{
    Evidence, Language, complaint, covers, hold, in_both_languages, options, own_methods, success,
    verdict, write_signature,
};

in_both_languages!(listed_typings_are_maximal_and_extend_to_a_completion);

/// So many of each method's typings are tried.
const TYPINGS: usize = 6;

fn listed_typings_are_maximal_and_extend_to_a_completion(language: Language) {
    hold(300, Programs::Mutated(language.small), |program| {
        let arena = Bump::new();
        let mut compilation = compile(&arena, &program.print(Style::Stripped));
        let Some(typed) = verdict(&compilation, compilation.infer(options()))? else {
            return Ok(Evidence::None);
        };
        let methods = own_methods(compilation.program());
        let all = options().typings(compilation.program(), &typed.completion, &methods, TYPINGS);
        for listed in all.map_err(|limit| complaint(&compilation, &[limit]))? {
            let method = compilation.program()[listed.method].clone();
            for (position, &typing) in listed.signatures.iter().enumerate() {
                let table = compilation.program();
                let name = table.method_name(listed.method);
                let claim = format!("{name}: {}", table.show_signature(method.class, typing));
                if position == 0 {
                    let default = typed.completion.signatures[listed.method];
                    ensure!(typing.types().eq(default.types()), "the list starts with {claim}");
                }
                // Preferences that come before generality may choose a first line that is covered.
                for (at, &other) in listed.signatures.iter().enumerate().filter(|_| position > 0) {
                    let is_covered = at != position && covers(table, method.class, other, typing)?;
                    ensure!(!is_covered, "another typing covers {claim}");
                }

                write_signature(&mut compilation, listed.method, typing);
                success(&compilation, compilation.infer(options()))
                    .map_err(|why| format!("no completion has {claim}: {why}"))?;
            }
            compilation.resolved.program.methods[listed.method] = method;
        }
        Ok(Evidence::Holds)
    });
}
