//! The file formats that can be read.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    Prop,
}

impl Format {
    /// The name that `--from` takes and JSON shows.
    pub fn name(self) -> &'static str {
        match self {
            Self::Prop => "prop",
        }
    }
}
