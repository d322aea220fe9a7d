//! The tree as a LaTeX document, with premises over a line as in the paper.
//!
//! It is cut into parts that fit a slide. A part that was cut out has a name, such as 𝒟₁.

use std::fmt::Write;

use crate::ProofTree;

/// The characters across a part, and its lines.
const WIDTH: usize = 120;
const HEIGHT: usize = 16;

/// Characters of one judgement. TeX has no box for many more.
const LONGEST: usize = 400;

/// The room for the name of a part, and that between two premises.
const NAME: usize = 4;
const GAP: usize = 4;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[landscape,margin=1cm]{geometry}
\pagestyle{empty}

% For a slide, copy from here. No package but graphicx is needed.
\usepackage{graphicx}
\newcommand\fgjrow[1]{\begin{tabular}[b]{@{}c@{}}#1\end{tabular}}
% \fgjrule{name}{premises}{conclusion}
\newcommand\fgjrule[3]{\fgjrow{#2\\\hline\rule{0pt}{2.4ex}#3}\,\raisebox{2ex}{\scriptsize\textsf{#1}}}
\newcommand\fgjcode[1]{{\ttfamily\frenchspacing#1}}
\newsavebox\fgjbox
\newcommand\fgjfit[1]{\par\sbox\fgjbox{#1}\noindent
  \ifdim\wd\fgjbox>\linewidth\resizebox{\linewidth}{!}{\usebox\fgjbox}\else\usebox\fgjbox\fi\par}

\begin{document}
";

/// A subtree as it is set.
struct Block {
    code: String,
    width: usize,
    height: usize,
}

impl ProofTree {
    pub fn latex(&self) -> String {
        // From the leaves down to the root, which is first in `nodes`.
        let mut blocks: Vec<Option<Block>> = self.nodes.iter().map(|_| None).collect();
        let mut parts = Parts::default();
        for (index, node) in self.nodes.iter().enumerate().rev() {
            let mut premises: Vec<_> =
                node.premises.iter().filter_map(|&p| blocks[p].take()).collect();
            let mut above = rows(&premises);
            while above.height >= HEIGHT || above.width + node.rule.len() > WIDTH {
                let cut = premises.iter_mut().filter(|premise| premise.height > 1);
                let Some(largest) = cut.max_by_key(|premise| premise.width * premise.height) else {
                    break;
                };
                parts.cut_out(largest);
                // Many premises are cut at once, as cutting them one by one would take quadratic time.
                if premises.len() > HEIGHT {
                    premises.iter_mut().filter(|p| p.height > 1).for_each(|p| parts.cut_out(p));
                }
                above = rows(&premises);
            }
            blocks[index] = Some(Block {
                code: format!(
                    "\\fgjrule{{{}}}{{{}}}{{{}}}",
                    node.rule,
                    above.code,
                    code(&node.judgement)
                ),
                width: above.width.max(node.judgement.chars().count()) + node.rule.len(),
                height: above.height + 1,
            });
        }

        let mut latex = PREAMBLE.to_owned();
        for environment in &self.environments {
            let _ = writeln!(latex, "\\fgjfit{{{}}}", code(environment));
        }
        let root = blocks.swap_remove(0).map(|root| root.code);
        for part in root.into_iter().chain(parts.0) {
            let _ = writeln!(latex, "\\bigskip\n\\fgjfit{{{part}}}");
        }
        latex + "\\end{document}\n"
    }
}

#[derive(Default)]
struct Parts(Vec<String>);

impl Parts {
    /// Leaves a name in the place of a subtree.
    fn cut_out(&mut self, block: &mut Block) {
        let name = format!("$\\mathcal{{D}}_{{{}}}$", self.0.len() + 1);
        self.0.push(format!("{name} = {}", block.code));
        *block = Block { code: name, width: NAME, height: 1 };
    }
}

/// The premises side by side, in as many rows as they need. An axiom has one empty row.
fn rows(premises: &[Block]) -> Block {
    let mut all = Block { code: String::new(), width: 0, height: 0 };
    let (mut width, mut height) = (0, 1);
    for premise in premises {
        if width > 0 && width + GAP + premise.width > WIDTH {
            all.code += "\\\\[1ex]";
            all.height += height;
            (width, height) = (0, 1);
        } else if width > 0 {
            all.code += "\\qquad";
            width += GAP;
        }
        all.code += "%\n";
        all.code += &premise.code;
        (width, height) = (width + premise.width, height.max(premise.height));
        all.width = all.width.max(width);
    }
    Block { height: all.height + height, ..all }
}

/// Text in typewriter type. What pdfLaTeX may have no letter for is written as Java escapes it.
fn code(text: &str) -> String {
    let mut latex = String::from("\\fgjcode{");
    for character in text.chars().take(LONGEST) {
        let _ = match character {
            '⊢' => write!(latex, "$\\vdash$"),
            'Δ' => write!(latex, "$\\Delta$"),
            'Γ' => write!(latex, "$\\Gamma$"),
            '∈' => write!(latex, "$\\in$"),
            '∅' => write!(latex, "$\\emptyset$"),
            '…' => write!(latex, "$\\ldots$"),
            ' ' if latex.ends_with(' ') => write!(latex, "\\ "),
            '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' | '`' | '"' => {
                write!(latex, "{{\\char{}}}", u32::from(character))
            }
            // These would join into ligatures in some fonts.
            '<' | '>' | '-' | ',' if latex.ends_with(character) => write!(latex, "\\/{character}"),
            ' '..='~' => write!(latex, "{character}"),
            _ => (character.encode_utf16(&mut [0; 2]).iter())
                .try_for_each(|unit| write!(latex, "{{\\char92}}u{unit:04x}")),
        };
    }
    latex + if text.chars().nth(LONGEST).is_some() { "$\\ldots$}" } else { "}" }
}
