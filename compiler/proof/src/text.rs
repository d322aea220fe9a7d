//! The tree as lines: each rule's name, its conclusion, and the premises indented below.

use std::collections::VecDeque;
use std::fmt::Write;

use crate::ProofTree;

/// A deeper part of the tree gets a name, such as `D1`, and follows as a tree of its own.
const DEEPEST: usize = 24;

impl ProofTree {
    pub fn text(&self) -> String {
        let mut text = self.environments.join("\n") + "\n";
        let (mut parts, mut named) = (VecDeque::from([(0, 0)]), 0);
        while let Some((root, number)) = parts.pop_front() {
            text += &if number == 0 { "\n".to_owned() } else { format!("\nD{number}:\n") };
            // Each node with its depth, and the lines that lead to it.
            let mut pending = vec![(root, 0, String::new(), ["", ""])];
            while let Some((index, depth, lines, [branch, onward])) = pending.pop() {
                let node = &self.nodes[index];
                let (mut rule, mut premises) = (node.rule.to_owned(), &node.premises[..]);
                if depth == DEEPEST && !premises.is_empty() {
                    named += 1;
                    parts.push_back((index, named));
                    (rule, premises) = (format!("see D{named}"), &[]);
                }
                let _ = writeln!(text, "{rule:<10} {lines}{branch}{}", node.judgement);
                for (from_last, &premise) in premises.iter().rev().enumerate() {
                    let shape = if from_last == 0 { ["└ ", "  "] } else { ["├ ", "│ "] };
                    pending.push((premise, depth + 1, format!("{lines}{onward}"), shape));
                }
            }
        }
        text
    }
}
