//! Reuses a whole run if its questions get the same answers, but for comments and bodies, and if the user's code does
//! what it did.

use std::rc::Rc;

use di_index::Flag;
use di_source::{CollectVec, Watch, offset_of};

use super::Shelf;
use super::edits::{Editable, Edited};
use super::handover::{self, Handover, Handovers};
use super::recorder::{Answer, Question, Recorder};
use crate::compiler::builder::ContainerBuilder;
use crate::compiler::emit::{self, Place};
use crate::compiler::variants::Compiled;
use crate::script::{self, Output};

/// On the shelf are [`Record`]s: of the files and the questions, then of the handovers and the containers.
pub struct LastRun(Shelf);

/// A kind, and three fields.
type Record = [String; 4];

/// What the last run left, as far as the source hasn't outdated it.
#[derive(Default)]
struct Stored {
    files: Editable,
    /// The files whose lines a warning quotes, and which must so stay as they are.
    quoted: Vec<String>,
    watches: Vec<Watch>,
    assumed: Vec<Flag>,
    handovers: Vec<Handover>,
    containers: Vec<StoredContainer>,
}

struct StoredContainer {
    name: String,
    draft: String,
    warnings: String,
    places: Vec<String>,
}

impl LastRun {
    /// `key` is all else that the run depends on.
    pub fn of(container: &str, key: String) -> Self {
        Self(Shelf::new(container, "run", key))
    }

    pub fn store(&self, builder: &ContainerBuilder, handovers: Handovers, containers: &[(String, Compiled)]) {
        if let Some(records) = records(builder, handovers, containers) {
            self.0.put(records.iter().flatten().map(String::as_str));
        }
    }

    /// The output of each container, by its name. `written` is the builder, if the script has had one.
    pub fn reuse(&self, written: Option<&ContainerBuilder>) -> Option<Vec<(String, Output)>> {
        let (mut stored, mut texts) = (Stored::default(), self.0.take()?);
        let recorder = written.and_then(|builder| Recorder::behind(&builder.host));
        while let Some(kind) = texts.next() {
            stored.add([kind, texts.next()?, texts.next()?, texts.next()?], recorder)?;
        }
        if let Some(written) = written {
            handover::repeats(written, &stored.handovers, &stored.assumed, &stored.files).then_some(())?;
            stored.watches.append(&mut written.host.watches());
        }
        let output = |StoredContainer { name, draft, warnings, places }| {
            let (watches, code) = (stored.watches.clone(), emit::fill(&draft, &places));
            (name, Output { watches, warnings, code, errors: String::new(), of_targets: Vec::new() })
        };
        Some(stored.containers.into_iter().map(output).collect_vec())
    }
}

/// `None` if the run can't be kept.
fn records(builder: &ContainerBuilder, handovers: Handovers, containers: &[(String, Compiled)]) -> Option<Vec<Record>> {
    // Cargo may answer next time.
    let index = handover::index_of(builder).filter(|index| index.cargo_refusal().is_none())?;
    let files = index.rust_files();
    let handovers = handovers.finish(&files.iter().map(|name| (name.clone(), None)).collect())?;
    let mut records = files.iter().map(|name| record("editable", name, "", "")).collect_vec();
    for warning in containers.iter().flat_map(|(_, compiled)| compiled.warnings()) {
        for label in warning.labels() {
            records.push(record("quoted", label.origin().file().unwrap_or_default(), "", ""));
        }
    }
    for ((question, subject), answer) in Recorder::behind(&builder.host)?.answers().iter() {
        let [kind, detail] = question.encode();
        records.push(record(&kind, subject.to_str()?, &detail, answer.text()));
    }
    for watch in builder.host.watches() {
        let (kind, path) = match watch {
            Watch::File(path) => ("watched file", path),
            Watch::Tree(path) => ("watched tree", path),
            Watch::Names(path) => ("watched names", path),
            Watch::Absent(path) => ("watched place", path),
        };
        records.push(record(kind, path.to_str()?, "", ""));
    }
    for flag in handover::assumed_flags(index) {
        records.push(flag_record("assumed", &flag));
    }
    for Handover { container, target, flips, state } in handovers {
        records.push(["handover".to_owned(), container, target.to_string(), state]);
        flips.iter().for_each(|flag| records.push(flag_record("flipped", flag)));
    }
    for (name, compiled) in containers {
        // These are more than a draft.
        if !compiled.failures.is_empty() || !compiled.of_targets.is_empty() {
            return None;
        }
        records.push(record("container", name, &compiled.draft.text, &script::warnings(compiled)));
        for place in &compiled.draft.places {
            let offset = offset_of(&place.origin).map(|offset| offset.to_string()).unwrap_or_default();
            let kind = if place.has_column { "column" } else { "line" };
            records.push(record(kind, &place.text(), place.origin.file().unwrap_or_default(), &offset));
        }
    }
    Some(records)
}

impl Stored {
    /// `None` if the record no longer holds.
    fn add(&mut self, [kind, subject, detail, before]: Record, recorder: Option<&Recorder>) -> Option<()> {
        match kind.as_str() {
            "editable" => _ = self.files.insert(subject, None),
            "quoted" => self.quoted.push(subject),
            "watched file" => self.watches.push(Watch::File(subject.into())),
            "watched tree" => self.watches.push(Watch::Tree(subject.into())),
            "watched names" => self.watches.push(Watch::Names(subject.into())),
            "watched place" => self.watches.push(Watch::Absent(subject.into())),
            "assumed" => self.assumed.push(flag(&subject, &detail, &before)),
            "flipped" => self.handovers.last_mut()?.flips.push(flag(&subject, &detail, &before)),
            "handover" => {
                let target = detail.parse().ok()?;
                self.handovers.push(Handover { container: subject, target, flips: Vec::new(), state: before });
            }
            "container" => {
                self.containers.push(StoredContainer {
                    name: subject,
                    draft: detail,
                    warnings: before,
                    places: Vec::new(),
                });
            }
            "line" | "column" => self.containers.last_mut()?.places.push(match self.files.get(&detail) {
                Some(Some(file)) => {
                    Place { origin: file.origin_now(before.parse().ok()?)?, has_column: kind == "column" }.text()
                }
                _ => subject,
            }),
            question => match Question::decode(question, detail)?.ask(&subject, recorder) {
                answer if answer.text() == before => {}
                Answer::File(source) if !self.quoted.iter().any(|name| name == source.name()) => {
                    let file = self.files.get_mut(source.name())?;
                    *file = Some(Rc::new(Edited::new(&before, source)?));
                }
                _ => return None,
            },
        }
        Some(())
    }
}

fn record(kind: &str, subject: &str, detail: &str, answer: &str) -> Record {
    [kind, subject, detail, answer].map(str::to_owned)
}

fn flag_record(kind: &str, flag: &Flag) -> Record {
    match flag {
        Flag::Test => record(kind, "test", "", ""),
        Flag::DebugAssertions => record(kind, "debug", "", ""),
        Flag::Name(name) => record(kind, "own", name, ""),
        Flag::Hidden { package, name } => record(kind, "hidden", name, package),
    }
}

fn flag(variant: &str, name: &str, package: &str) -> Flag {
    match variant {
        "test" => Flag::Test,
        "debug" => Flag::DebugAssertions,
        "own" => Flag::Name(name.into()),
        _ => Flag::Hidden { package: package.into(), name: name.into() },
    }
}
