//! A template for a `.env` file. What has a default is commented out, so the default stays in one place.

use super::Variable;
use crate::output::one_line;

pub fn template(variables: &[Variable<'_>]) -> String {
    variables.iter().map(entry).collect::<Vec<_>>().join("\n")
}

fn entry(variable: &Variable<'_>) -> String {
    let name = &variable.name;
    let is_spellable = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '.' | '-'));
    let mut lines = vec![format!("# {}, for {}", variable.types.join(", "), variable.users_text())];
    if let Some(setting) = &variable.setting {
        let default =
            variable.default.as_ref().map_or("It has no default".to_owned(), |it| format!("The default is {it}"));
        // An empty value would take the place of a file's.
        lines =
            vec![format!("# The setting {setting}: {}. {default}", variable.types.join(", ")), format!("# {name}=")];
        return lines.iter().map(|line| one_line(line) + "\n").collect();
    }
    match (&variable.default, variable.default_text.and_then(quoted)) {
        _ if !is_spellable => lines.push(format!("# A .env file can't set {name}")),
        (None, _) => lines.push(format!("{name}=")),
        (_, Some(text)) => lines.push(format!("# {name}={text}")),
        (Some(default), None) => lines.extend([format!("# The default is {default}"), format!("# {name}=")]),
    }
    lines.iter().map(|line| one_line(line) + "\n").collect()
}

/// Text in which nothing is expanded, if a line can hold it.
fn quoted(text: &str) -> Option<String> {
    if text.chars().all(|c| c.is_ascii_alphanumeric() || "_-.:/@,".contains(c)) {
        return Some(text.to_owned());
    }
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('$', "\\$").replace('\n', "\\n");
    let quoted = if text.contains(['\'', '\n', '\\']) { format!("\"{escaped}\"") } else { format!("'{text}'") };
    (one_line(&quoted) == quoted).then_some(quoted)
}
