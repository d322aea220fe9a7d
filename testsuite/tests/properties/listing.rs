//! What `--all` lists can be written into the program, and is maximal.

use fgj_driver::Bump;
use fgj_infer::{Coverage, covers};
use fgj_testsuite::ensure;
use fgj_testsuite::generate::{Programs, Size, Style, compile};
use fgj_types::{Annotations, Written};

use crate::runner::{Evidence, complaint, hold, options, success, verdict};

/// So many of each method's typings are tried.
const TYPINGS: usize = 6;

#[test]
fn listed_typings_are_maximal_and_extend_to_a_completion() {
    hold(300, Programs::Mutated(Size::SMALL), |program| {
        let arena = Bump::new();
        let mut compilation = compile(&arena, &program.print(Style::Stripped));
        let Some(typed) = verdict(&compilation, compilation.infer(options()))? else {
            return Ok(Evidence::None);
        };
        let methods: Vec<_> = compilation.program().methods.indices().collect();
        let all = options().typings(compilation.program(), &typed.completion, &methods, TYPINGS);
        for listed in all.map_err(|limit| complaint(&compilation, &[limit]))? {
            let method = compilation.program()[listed.method].clone();
            for &typing in &listed.signatures {
                let table = compilation.program();
                let name = table.method_name(listed.method);
                let claim = format!("{name}: {}", table.show_signature(method.class, typing));
                let is_above =
                    |&&other: &&_| covers(table, method.class, other, typing) == Coverage::Yes;
                let above = listed.signatures.iter().filter(is_above).count();
                ensure!(above == 1, "another typing covers {claim}");

                let written = |ty| Some(Written { ty, span: method.name.span });
                compilation.resolved.program.methods[listed.method].written = Annotations {
                    generics: Some(typing.generics),
                    params: arena.alloc_slice_fill_iter(typing.params.iter().copied().map(written)),
                    result: written(typing.result),
                };
                success(&compilation, compilation.infer(options()))
                    .map_err(|why| format!("no completion has {claim}: {why}"))?;
            }
            compilation.resolved.program.methods[listed.method] = method;
        }
        Ok(Evidence::Holds)
    });
}
