//! LaTeX's names for the symbols of the language.

/// Each symbol with the names that spell it after a backslash: those of the language, then those of LaTeX.
#[doc(hidden)]
pub const LATEX_NAMES: &[(&str, &[&str])] = &[
    ("¬", &["not", "neg", "lnot"]),
    ("∧", &["and", "land", "wedge"]),
    ("∨", &["or", "lor", "vee"]),
    ("⊕", &["xor", "oplus"]),
    ("→", &["to", "implies", "rightarrow"]),
    ("↔", &["iff", "leftrightarrow"]),
    ("⇒", &["Rightarrow"]),
    ("⇔", &["Leftrightarrow"]),
    ("≡", &["equiv"]),
    ("⊤", &["true", "top"]),
    ("⊥", &["false", "bot"]),
    ("∀", &["forall"]),
    ("∃", &["exists"]),
    ("∈", &["in"]),
    ("∉", &["notin"]),
    ("≠", &["ne", "neq"]),
    ("≤", &["le", "leq"]),
    ("≥", &["ge", "geq"]),
    ("⊨", &["models", "vDash"]),
    ("⊢", &["vdash"]),
    ("□", &["Box", "square"]),
];

/// The symbol that `\name` stands for.
pub(crate) fn symbol(name: &str) -> Option<&'static str> {
    LATEX_NAMES.iter().find(|(_, names)| names.contains(&name)).map(|&(symbol, _)| symbol)
}
