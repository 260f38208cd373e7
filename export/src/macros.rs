//! A C header's macros, as they are written.

use rastergate_spec::Field;
use std::fmt::{Display, Write};

/// The header so far, and how names start at this point of it.
pub(crate) struct Macros {
    pub text: String,
    pub prefix: String,
}

pub(crate) fn hex(value: impl Into<u16>) -> String {
    format!("0x{:02X}u", value.into())
}

impl Macros {
    /// `name` may end with parameters, which keep their case.
    pub(crate) fn define(&mut self, name: &str, value: impl Display) {
        let (name, parameters) = name.split_at(name.find('(').unwrap_or(name.len()));
        let name = format!("{}_{name}", self.prefix).to_uppercase();
        let name = name.replace(|it: char| !it.is_ascii_alphanumeric(), "_") + parameters;
        _ = writeln!(self.text, "#define {name:<47} {value}");
    }

    pub(crate) fn paragraph(&mut self, comment: impl Display) {
        _ = writeln!(self.text, "\n// {comment}");
    }

    pub(crate) fn fields(&mut self, owner: &str, fields: &[Field]) {
        for field in fields {
            let (name, low) = (format!("{owner}_{}", field.name), field.low);
            _ = writeln!(self.text, "// {}: {}", field.name, field.meaning);
            let bits = hex(field.mask() >> low);
            self.define(&format!("{name}(value)"), format!("(((value) & {bits}) << {low})"));
            self.define(&format!("{name}_mask"), hex(field.mask()));
            self.define(&format!("{name}_shift"), low);
            let most = field.choices.iter().map(|(_, value)| *value).max().unwrap_or(field.max);
            self.define(&format!("{name}_max"), hex(most));
            for (choice, value) in field.choices {
                self.define(&format!("{name}_{choice}"), hex(*value));
            }
        }
    }
}
