//! The paper's FJType and Unify, rule for rule.
