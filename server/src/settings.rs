//! The `prop` section of the client's settings.

use std::time::Duration;

use prop_syntax::Style;
use serde_json::{Value, json};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    pub timeout: Duration,
    pub prove_timeout: Duration,
    pub check: Check,
    /// `None` follows each file's own spellings.
    pub style: Option<Style>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    OnType,
    OnSave,
    Manual,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            timeout: Duration::from_secs(2),
            prove_timeout: Duration::from_secs(30),
            check: Check::OnType,
            style: None,
        }
    }
}

impl Settings {
    /// Clients send the section itself, an object that holds it, or dotted names. A value that makes no sense is ignored.
    pub fn updated(self, sent: &Value) -> Self {
        let field = |name: &str| sent["prop"].get(name).or(sent.get(format!("prop.{name}"))).or(sent.get(name));
        let seconds = |name: &str| {
            let seconds = field(name)?.as_f64().filter(|&seconds| seconds >= 0.0)?;
            Some(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        };
        Self {
            timeout: seconds("timeout").unwrap_or(self.timeout),
            prove_timeout: seconds("proveTimeout").unwrap_or(self.prove_timeout),
            check: match field("check").and_then(Value::as_str) {
                Some("onType") => Check::OnType,
                Some("onSave") => Check::OnSave,
                Some("manual") => Check::Manual,
                _ => self.check,
            },
            style: field("style").and_then(Value::as_str).map_or(self.style, Style::from_name),
        }
    }

    /// All that a feature reads, as a client would send it.
    pub fn to_json(self) -> Value {
        let style = ["words", "ascii", "unicode"].into_iter().find(|name| Style::from_name(name) == self.style);
        json!({ "timeout": self.timeout.as_secs_f64(), "proveTimeout": self.prove_timeout.as_secs_f64(), "style": style })
    }

    /// Asking outright should never give up sooner than typing does.
    pub fn long_timeout(self) -> Duration {
        self.prove_timeout.max(self.timeout)
    }
}
