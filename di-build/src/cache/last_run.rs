//! Reuses a whole run of `di_build::compile` if its questions get the same answers, but for comments and bodies.

use std::collections::HashMap;
use std::panic::Location;
use std::path::Path;

use di_index::{DEFAULT_CONTAINER, Skeleton};
use di_source::{CollectVec, Source, Watch, offset_of};

use super::Shelf;
use super::recorder::{Answer, Question, Recorder};
use crate::compiler::builder::ContainerBuilder;
use crate::compiler::emit::{self, Place};
use crate::compiler::variants::Compiled;
use crate::script::{self, Output};

/// On the shelf are the draft and the warnings, and then [`Record`]s.
pub struct LastRun(Shelf);

/// A kind, and three fields.
type Record = [String; 4];

/// A Rust file whose skeleton is as it was.
struct Edited {
    source: Source,
    before: Skeleton,
    now: Skeleton,
}

impl LastRun {
    #[track_caller]
    pub fn of(package: &Path, service_file: &Path) -> Self {
        Self(Shelf::new(DEFAULT_CONTAINER, "run", format!("{package:?} {service_file:?} {}", Location::caller())))
    }

    pub fn store(&self, recorder: &Recorder, builder: &ContainerBuilder, compiled: &Compiled) {
        // Cargo may answer next time, and the other two are more than a draft.
        let was_refused = builder.program.as_ref().is_some_and(|it| it.index.cargo_refusal().is_some());
        if was_refused || !compiled.failures.is_empty() || !compiled.of_targets.is_empty() {
            return;
        }
        let mut records: Vec<Record> = Vec::new();
        // A warning quotes its lines, so their file must stay as it is.
        let labels = compiled.warnings().iter().flat_map(|warning| warning.labels());
        let quoted: Vec<&str> = labels.filter_map(|label| label.origin().file()).collect_vec();
        let rust_files = builder.program.as_ref().map(|program| program.index.rust_files()).unwrap_or_default();
        for name in rust_files.iter().filter(|name| !quoted.contains(&name.as_str())) {
            records.push(record("editable", name, "", ""));
        }
        for ((question, subject), answer) in recorder.take() {
            let (Some(subject), [kind, detail]) = (subject.to_str(), question.encode()) else { return };
            records.push(record(&kind, subject, &detail, answer.text()));
        }
        for watch in builder.host.watches() {
            let (kind, path) = match watch {
                Watch::File(path) => ("watched file", path),
                Watch::Tree(path) => ("watched tree", path),
                Watch::Names(path) => ("watched names", path),
                Watch::Absent(path) => ("watched place", path),
            };
            let Some(path) = path.to_str() else { return };
            records.push(record(kind, path, "", ""));
        }
        for place in &compiled.draft.places {
            let offset = offset_of(&place.origin).map(|offset| offset.to_string()).unwrap_or_default();
            let kind = if place.has_column { "column" } else { "line" };
            records.push(record(kind, &place.text(), place.origin.file().unwrap_or_default(), &offset));
        }
        let (warnings, fields) = (script::warnings(compiled), records.iter().flatten().map(String::as_str));
        self.0.put([compiled.draft.text.as_str(), &warnings].into_iter().chain(fields));
    }

    pub fn reuse(&self) -> Option<Output> {
        let mut texts = self.0.take()?;
        let (draft, warnings) = (texts.next()?, texts.next()?);
        let (mut watches, mut places) = (Vec::new(), Vec::new());
        // By its name, each file that may be edited, and how it was.
        let mut editable: HashMap<String, Option<Edited>> = HashMap::new();
        while let Some(kind) = texts.next() {
            let (subject, detail, before) = (texts.next()?, texts.next()?, texts.next()?);
            match kind.as_str() {
                "editable" => _ = editable.insert(subject, None),
                "watched file" => watches.push(Watch::File(subject.into())),
                "watched tree" => watches.push(Watch::Tree(subject.into())),
                "watched names" => watches.push(Watch::Names(subject.into())),
                "watched place" => watches.push(Watch::Absent(subject.into())),
                "line" | "column" => places.push(match editable.get(&detail) {
                    Some(Some(file)) => file.moved(before.parse().ok()?, kind == "column")?.text(),
                    _ => subject,
                }),
                question => match Question::decode(question, detail)?.ask(&subject) {
                    answer if answer.text() == before => {}
                    Answer::File(source) => {
                        let edited = editable.get_mut(source.name())?;
                        *edited = Some(Edited::new(&before, source)?);
                    }
                    Answer::Fact(_) => return None,
                },
            }
        }
        Some(Output {
            watches,
            warnings,
            code: emit::fill(&draft, &places),
            errors: String::new(),
            of_targets: Vec::new(),
        })
    }
}

fn record(kind: &str, subject: &str, detail: &str, answer: &str) -> Record {
    [kind, subject, detail, answer].map(str::to_owned)
}

impl Edited {
    fn new(old: &str, source: Source) -> Option<Self> {
        let (before, now) = (Skeleton::of(old), Skeleton::of(source.text()));
        (before.text == now.text).then_some(Self { source, before, now })
    }

    fn moved(&self, old_offset: usize, has_column: bool) -> Option<Place> {
        let offset = self.before.offset_of(old_offset)?;
        Some(Place { origin: self.source.origin(self.now.in_source(offset..offset)), has_column })
    }
}
