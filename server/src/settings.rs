//! The `prop` section of the client's settings.

use std::time::Duration;

use prop_syntax::Style;
use serde_json::{Map, Value, json};

const NAMES: [&str; 4] = ["timeout", "proveTimeout", "check", "style"];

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

/// The settings, and where they came from.
#[derive(Default)]
pub struct Configuration {
    pub settings: Settings,
    /// Those from `initializationOptions` that no later message has named.
    initial: Map<String, Value>,
}

impl Configuration {
    pub fn new(options: &Value) -> Self {
        let initial = NAMES.iter().filter_map(|&name| Some((name.to_owned(), field(options, name)?.clone()))).collect();
        Self { settings: Settings::default().updated(options), initial }
    }

    /// `sent` holds all of the user's settings, so one that is missing has been removed.
    pub fn replace(&mut self, sent: &Value) {
        self.initial.retain(|name, _| field(sent, name).is_none());
        self.settings = Settings::default().updated(&self.initial.clone().into()).updated(sent);
    }
}

/// Clients send the section itself, an object that holds it, or dotted names.
fn field<'a>(sent: &'a Value, name: &str) -> Option<&'a Value> {
    sent["prop"].get(name).or(sent.get(format!("prop.{name}"))).or(sent.get(name))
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
    /// Whether `sent` has our section, even an empty one.
    pub fn are_in(sent: &Value) -> bool {
        sent["prop"].is_object() || NAMES.iter().any(|name| field(sent, name).is_some())
    }

    /// A value that makes no sense is ignored.
    pub fn updated(self, sent: &Value) -> Self {
        let field = |name: &str| field(sent, name);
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
