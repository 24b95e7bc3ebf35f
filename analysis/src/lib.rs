//! Verdicts, explanations and editor features for the prop logic language.
