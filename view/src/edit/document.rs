//! A scene's TOML, with its keys matched as the scene reader matches them.

use rastergate_formats::{Error, Text};
use toml_edit::{
    ArrayOfTables, Decor, Document, DocumentMut, InlineTable, Item, RawString, TableLike, Value,
};

const STEPS: &str = "at";

pub(super) struct SceneText {
    document: DocumentMut,
    /// Where each table of `at` starts in the text that was parsed.
    starts: Vec<usize>,
}

/// A key as a table spells it.
fn spelling(table: &dyn TableLike, name: &str) -> Option<String> {
    table
        .iter()
        .map(|(key, _)| key)
        .find(|key| key.to_lowercase().replace('-', "_") == name)
        .map(String::from)
}

pub(super) fn get<'a>(table: &'a dyn TableLike, name: &str) -> Option<&'a Item> {
    table.get(&spelling(table, name)?)
}

pub(super) fn inner<'a>(table: &'a mut dyn TableLike, name: &str) -> Option<&'a mut dyn TableLike> {
    let key = spelling(table, name)?;
    table.get_mut(&key)?.as_table_like_mut()
}

/// Sets a key, and keeps any comment after it.
pub(super) fn put(table: &mut dyn TableLike, name: &str, mut value: Value) {
    match spelling(table, name).and_then(|key| table.get_mut(&key)?.as_value_mut()) {
        Some(old) => {
            *value.decor_mut() = old.decor().clone();
            *old = value;
        }
        None => _ = table.insert(name, value.into()),
    }
}

/// The comments in the space round a key or a value, each on a line.
fn comments(space: Option<&RawString>) -> String {
    let text = space.and_then(RawString::as_str).unwrap_or_default();
    if text.contains('#') {
        format!("{}\n", text.trim_matches(' ').strip_suffix('\n').unwrap_or(text.trim()))
    } else {
        String::new()
    }
}

fn put_before(decor: &mut Decor, lines: &str) {
    let old = decor.prefix().and_then(RawString::as_str).unwrap_or_default();
    decor.set_prefix(format!("{lines}{old}"));
}

impl SceneText {
    pub(super) fn parse(text: &Text) -> Result<Self, Error> {
        let parsed = Document::parse(text.content.clone())
            .map_err(|cause| Error::in_file(&text.path, cause))?;
        let spans = match get(parsed.as_table(), STEPS) {
            Some(Item::ArrayOfTables(tables)) => tables.iter().map(|table| table.span()).collect(),
            Some(Item::Value(Value::Array(tables))) => tables.iter().map(Value::span).collect(),
            _ => Vec::new(),
        };
        Ok(Self {
            starts: spans.into_iter().flatten().map(|span| span.start).collect(),
            document: parsed.into_mut(),
        })
    }

    /// The keys of the whole scene.
    pub(super) fn top(&mut self) -> &mut dyn TableLike {
        self.document.as_table_mut()
    }

    /// Removes a key of the whole scene, and hands its comments to what follows it.
    pub(super) fn remove(&mut self, name: &str) {
        let Some(key) = spelling(self.top(), name) else { return };
        let later = self.document.iter().skip_while(|(it, _)| *it != key).skip(1);
        let next = later.filter(|(_, item)| item.is_value()).map(|(it, _)| it.to_owned()).next();
        let Some((key, item)) = self.document.remove_entry(&key) else { return };
        let kept = comments(key.leaf_decor().prefix())
            + &comments(item.as_value().and_then(|it| it.decor().suffix()));
        if let Some(mut next) = next.and_then(|next| self.document.key_mut(&next)) {
            put_before(next.leaf_decor_mut(), &kept);
        } else if let Some(step) = self.at().and_then(|at| at.as_array_of_tables_mut()?.get_mut(0))
        {
            put_before(step.decor_mut(), &kept);
        } else {
            let last = self.document.trailing().as_str().unwrap_or_default();
            self.document.set_trailing(kept + last);
        }
    }

    fn at(&mut self) -> Option<&mut Item> {
        let key = spelling(self.top(), STEPS)?;
        self.document.get_mut(&key)
    }

    pub(super) fn steps(&mut self) -> Vec<&mut dyn TableLike> {
        match self.at() {
            Some(Item::ArrayOfTables(tables)) => {
                tables.iter_mut().map(|table| table as _).collect()
            }
            Some(Item::Value(Value::Array(tables))) => tables
                .iter_mut()
                .filter_map(|table| Some(table.as_inline_table_mut()? as _))
                .collect(),
            _ => Vec::new(),
        }
    }

    /// The step that has a byte of the parsed text.
    pub(super) fn step_at(&mut self, byte: usize) -> Option<&mut dyn TableLike> {
        let at = self.starts.partition_point(|start| *start <= byte).checked_sub(1)?;
        self.steps().into_iter().nth(at)
    }

    pub(super) fn add_step(&mut self, step: InlineTable) {
        // A comment at the end of the file belongs to what is there now.
        let comment = self.document.trailing().as_str().unwrap_or_default().trim_end().to_owned();
        let mut table = step.clone().into_table();
        table.decor_mut().set_prefix(if comment.is_empty() {
            "\n".into()
        } else {
            format!("{comment}\n\n")
        });
        match self.at() {
            Some(Item::ArrayOfTables(tables)) => tables.push(table),
            Some(Item::Value(Value::Array(tables))) => return tables.push(step),
            _ => {
                _ = self
                    .document
                    .insert(STEPS, Item::ArrayOfTables(ArrayOfTables::from_iter([table])))
            }
        }
        self.document.set_trailing("");
    }
}

impl std::fmt::Display for SceneText {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.document.fmt(f)
    }
}
