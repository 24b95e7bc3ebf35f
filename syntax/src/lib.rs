//! Text to tree and back for the prop logic language.
