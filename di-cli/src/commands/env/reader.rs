//! Reads variables with di-core's own code, whose messages never hold a value.

use std::net::{IpAddr, SocketAddr};
use std::path::PathBuf;
use std::time::Duration;

use di_core::__private::{Input, Purpose, Recipe, fits, processors};
use di_description::{Service, VariableUse};

use di_env::{Sources, Variables};

use crate::output::{Outcome, refusal};

/// The value if it is known to be text, or the faults.
type Reading = Result<Option<String>, Vec<String>>;

pub struct Reader {
    pub variables: Variables,
}

impl Reader {
    /// For the process's variables, and those of these `.env` files.
    pub fn open(files: &[PathBuf]) -> Outcome<Self> {
        if let Some(absent) = files.iter().find(|file| !file.is_file()) {
            let help = "`cargo di env --format dotenv` writes a template";
            return Err(refusal(format!("there is no file `{}`", absent.display()), help));
        }
        let mut sources = Sources::default();
        files.iter().for_each(|file| sources.add_file(file.clone()));
        let variables = sources.open();
        if variables.faults().is_empty() {
            return Ok(Self { variables });
        }
        Err(format!("error: {}", variables.faults().iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"))
            .into())
    }

    pub fn is_set(&self, name: &str) -> bool {
        !matches!(self.variables.get(name), Ok(None))
    }

    /// The text of a variable in a path, where that can be told.
    pub fn text(&self, used: &VariableUse) -> Option<String> {
        let (recipe, is_whole) = recipe(used);
        let text = untyped(recipe).rehearse(&self.variables, None).ok().filter(|_| is_whole && self.is_decisive(used));
        text.map(Option::unwrap_or_default)
    }

    /// Whether the value is this variable's or plain text, and not that of a default which isn't known here.
    fn is_decisive(&self, used: &VariableUse) -> bool {
        used.default.is_none() || used.default_text.is_some() || self.is_set(&used.name)
    }

    /// The case that a `select` takes, where that can be told.
    pub fn choice(&self, service: &Service) -> Reading {
        let Some(select) = &service.select else { return Ok(None) };
        let is_read = |used: &&VariableUse| self.is_decisive(used);
        match service.variables.iter().find(is_read) {
            Some(used) => self.test(service, used),
            None => Ok(select.fixed_case.clone()),
        }
    }

    pub fn test(&self, service: &Service, used: &VariableUse) -> Reading {
        let (recipe, is_whole) = recipe(used);
        let is_known = is_whole && self.is_decisive(used);
        let select = service.select.as_ref().filter(|select| is_known && select.is_one_variable);
        let strict = select.filter(|select| select.otherwise.is_none());
        let cases: Option<Vec<_>> = strict.map(|it| it.cases.iter().map(|case| case.name.as_str()).collect());
        let place = format!("`{}`, at {}", service.id, used.origin.as_deref().unwrap_or(&used.via));
        let input = if is_whole { typed(recipe, used) } else { untyped(recipe) };
        let text = Input { place: forever(&place), ..input }.rehearse(&self.variables, cases.as_deref())?;
        Ok(select.map(|select| text.or(select.otherwise.as_ref().map(|_| String::new()))).unwrap_or_default())
    }
}

/// How to read a variable, and whether that is all of it: `resolve:` and the user's processors need the program.
fn recipe(used: &VariableUse) -> (Recipe, bool) {
    let keep = |recipe: Recipe| &*Box::leak(Box::new(recipe));
    let default = used
        .default
        .as_ref()
        .map(|_| keep(used.default_text.as_deref().map_or(Recipe::Null, |it| Recipe::Text(forever(it)))));
    // A fallback doesn't pass through the processors inside its `default:`.
    let (own, fallback) = if used.is_default_processed { (default, None) } else { (None, default) };
    let mut recipe = Recipe::Variable(forever(&used.name), own);
    for processor in used.processors.iter().rev() {
        let process = match processor.name.as_str() {
            "key" => {
                recipe = Recipe::Key(forever(processor.argument.as_deref().unwrap_or_default()), keep(recipe));
                continue;
            }
            "default" => {
                recipe = Recipe::Default(fallback.unwrap_or(&Recipe::Null), keep(recipe));
                continue;
            }
            "defined" => return (Recipe::Defined(keep(recipe)), false),
            "url" => processors::url,
            "query_string" => processors::query_string,
            "urlencode" => processors::urlencode,
            "string" => processors::string,
            "int" => processors::int,
            "float" => processors::float,
            "bool" => processors::bool,
            "not" => processors::not,
            "trim" => processors::trim,
            "file" => processors::file,
            "base64" => processors::base64,
            "json" => processors::json,
            "csv" => processors::csv,
            _ => return (recipe, false),
        };
        recipe = Recipe::Process(process, keep(recipe));
    }
    (recipe, true)
}

fn untyped(recipe: Recipe) -> Input {
    Input { recipe, check: |_| Ok(()), expected: "", place: "", purpose: Purpose::Required, is_secret: false }
}

/// A type of the user's own can be tested only by their program.
fn typed(recipe: Recipe, used: &VariableUse) -> Input {
    let Some(ty) = &used.ty else { return untyped(recipe) };
    let plain = used.type_in_option.as_deref().unwrap_or(ty);
    macro_rules! check_of {
        ($($known:ident)*) => {
            match plain {
                // Null stands for a default that isn't known here.
                $(stringify!($known) => fits::<Option<$known>>,)*
                _ => return untyped(recipe),
            }
        };
    }
    let check = check_of!(
        u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64 bool char String PathBuf Duration IpAddr SocketAddr
    );
    let purpose = if used.type_in_option.is_some() { Purpose::Optional } else { Purpose::Required };
    Input { check, expected: forever(ty), purpose, ..untyped(recipe) }
}

/// Recipes are made for the constants of generated code, and this process is about to end.
fn forever(text: &str) -> &'static str {
    text.to_owned().leak()
}
