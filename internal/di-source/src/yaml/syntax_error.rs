//! Explains a YAML syntax error, with the traps that service files set.

use granit_parser::{ErrorKind, ScanError};

use super::traps;
use crate::diagnostic::is_sign;
use crate::{Diagnostic, Source, codes, limits};

pub fn explain(source: &Source, error: &ScanError) -> Diagnostic {
    let at = error.marker().byte_offset().unwrap_or(0).min(source.text().len());
    let rest = source.text().get(at..).unwrap_or_default();
    let before = source.text().get(..at).unwrap_or_default();
    let starts_a_value = before.trim_end_matches(' ').ends_with([':', ',', '[']);
    let word = rest.split([',', ']', '}', '\r', '\n']).next().unwrap_or_default();
    let word = word.split(" #").next().unwrap_or_default().trim_end();
    let invalid = |message: String, length: usize| {
        Diagnostic::error(codes::SYNTAX, message).at(&source.origin(at..at + length), "")
    };
    let harmless = |message: &str, length: usize| invalid(message.to_owned(), length).harmless_if(true);
    if let Some(space) = no_break_space(source.text(), at) {
        return traps::no_break_space(&source.origin(space..space + 1));
    }
    if rest.starts_with("```") {
        return harmless("the file has a Markdown code fence", 3).help("remove the lines with ```");
    }
    let problem = match error.kind() {
        // The parser speaks of the file's end wherever a value is missing.
        ErrorKind::UnexpectedEofFlowSequence
        | ErrorKind::UnexpectedEofFlowMapping
        | ErrorKind::UnexpectedEofImplicitFlowMapping
        | ErrorKind::UnexpectedEofBlockSequence
        | ErrorKind::UnexpectedEofBlockMapping => "a value is missing here".to_owned(),
        _ => error.info().to_string(),
    };
    match error.kind() {
        ErrorKind::TabNotAllowed | ErrorKind::TabInBlockIndentation | ErrorKind::TabInIndentation => {
            harmless("YAML does not allow a tab as indentation", 1).harmless_help("indent with spaces")
        }
        ErrorKind::RecursionLimitExceeded => limits::too_deep(&source.origin(at..at + 1)),
        ErrorKind::UnknownAnchor => invalid(format!("`{word}` names no anchor"), word.len())
            .harmless_if(is_sign(word))
            .help(format!("define the anchor above with `&`, or put the text in quotes: '{word}'")),
        ErrorKind::CommentNotSeparated => harmless("in YAML, a comment needs a space before it", 1)
            .harmless_help("put a space before the `#`, or move it inside the quotes if it is part of the text"),
        _ if rest.starts_with(',') && before.trim_end().ends_with([',', '[', '{']) => {
            harmless("there is no value before this comma", 1).harmless_help("remove it, or write `~` for null")
        }
        _ if word.starts_with("- ") && before.trim_end_matches(' ').ends_with(':') => {
            harmless("a list with `-` can't start on the line of its key", 1)
                .harmless_help("move it to the next line, or put it in quotes if it is text")
        }
        _ if word.starts_with(['@', '%', '`']) || (starts_a_value && word.starts_with(['-', '?'])) => {
            invalid(format!("in YAML, a value that starts with `{}` needs quotes", &word[..1]), word.len())
                .harmless_if(is_sign(&word[..1]))
                .help(format!("write it in quotes: '{}'", word.replace('\'', "''")))
        }
        _ if lines_up_to(source.text(), at).lines().any(|line| line.trim_start().starts_with("//")) => {
            harmless("`//` starts no comment in YAML or JSON", 1).harmless_help("start a comment with `#`")
        }
        _ => {
            let fault = invalid(format!("invalid YAML: {problem}"), 1).harmless_if(quotes_nothing(error.kind()));
            match value_with_colon(source.text(), at) {
                Some(value) => {
                    fault.help(format!("if this is one text, write it in quotes: '{}'", value.replace('\'', "''")))
                }
                None => fault.harmless_help(
                    "check the indentation and brackets, and put text that has `: `, `#`, `,` or brackets in quotes",
                ),
            }
        }
    }
}

/// Whether the parser's words for a fault quote no character. A kind that it adds later counts as quoting.
fn quotes_nothing(kind: &ErrorKind) -> bool {
    matches!(
        kind,
        ErrorKind::BlockSequenceEntryNotAllowed
            | ErrorKind::BomInsideDocument
            | ErrorKind::CommentInterceptedScalar
            | ErrorKind::DirectiveByteLimitExceeded { .. }
            | ErrorKind::DocumentIndicatorInQuotedScalar
            | ErrorKind::DuplicateTagDirective
            | ErrorKind::DuplicateVersionDirective
            | ErrorKind::ExpectedBlockMappingKey
            | ErrorKind::ExpectedDocumentStart
            | ErrorKind::ExpectedNodeContent
            | ErrorKind::ExpectedWhitespace
            | ErrorKind::InvalidBlockScalarHeader
            | ErrorKind::InvalidBlockScalarIndent
            | ErrorKind::InvalidDirectiveName
            | ErrorKind::InvalidDirectiveTerminator
            | ErrorKind::InvalidDocumentEnd
            | ErrorKind::InvalidFlowScalarIndent
            | ErrorKind::InvalidGlobalTagCharacter
            | ErrorKind::InvalidIndentation
            | ErrorKind::InvalidLowSurrogate
            | ErrorKind::InvalidLowSurrogateHexEscape
            | ErrorKind::InvalidQuotedScalarHexEscape
            | ErrorKind::InvalidQuotedScalarIndent
            | ErrorKind::InvalidSimpleKey
            | ErrorKind::InvalidTagDirectiveTerminator
            | ErrorKind::InvalidTagEscape
            | ErrorKind::InvalidTagTerminator
            | ErrorKind::InvalidTagUtf8
            | ErrorKind::InvalidTagUtf8LeadingByte
            | ErrorKind::InvalidTagUtf8TrailingByte
            | ErrorKind::InvalidTrailingDoubleQuotedScalar
            | ErrorKind::InvalidTrailingSingleQuotedScalar
            | ErrorKind::InvalidUnicodeEscape
            | ErrorKind::MappingKeyNotAllowed
            | ErrorKind::MappingValueNotAllowed
            | ErrorKind::MisplacedFlowCollectionEnd
            | ErrorKind::MissingAnchorOrAliasName
            | ErrorKind::MissingDirectiveName
            | ErrorKind::MissingDocumentEndBeforeDirective
            | ErrorKind::MissingLowSurrogate
            | ErrorKind::MissingTagUri
            | ErrorKind::MissingYamlVersion
            | ErrorKind::TabAtBlockScalarStart
            | ErrorKind::TabInPlainScalar
            | ErrorKind::TooManyReservedDirectiveParams { .. }
            | ErrorKind::UnclosedQuotedScalar
            | ErrorKind::UndeclaredTagHandle
            | ErrorKind::UnexpectedEndOfPlainScalar
            | ErrorKind::UnexpectedEof
            | ErrorKind::UnexpectedEofBlockMapping
            | ErrorKind::UnexpectedEofBlockSequence
            | ErrorKind::UnexpectedEofFlowMapping
            | ErrorKind::UnexpectedEofFlowSequence
            | ErrorKind::UnexpectedEofImplicitFlowMapping
            | ErrorKind::UnknownQuotedScalarEscape
            | ErrorKind::UnpairedLowSurrogate
            | ErrorKind::UnsupportedYamlMajorVersion
            | ErrorKind::YamlVersionTooLong
            | ErrorKind::ZeroBlockScalarIndent
    )
}

/// The parser notices some faults a line late, so this is the line before a place, and its own line up to it.
fn lines_up_to(text: &str, at: usize) -> &str {
    let before = text.get(..at).unwrap_or_default();
    &before[before.rmatch_indices('\n').nth(1).map_or(0, |(end, _)| end + 1)..]
}

/// The offset of a no-break space that stands where YAML needs a plain one, shortly before a fault.
fn no_break_space(text: &str, at: usize) -> Option<usize> {
    let near = lines_up_to(text, at);
    let rest = text.get(at..)?.lines().next().unwrap_or_default();
    let start = at - near.len();
    let mut offsets = text[start..at + rest.len()].match_indices('\u{a0}').map(|(offset, _)| start + offset);
    offsets.find(|&offset| text[..offset].ends_with([':', '-', '\n']))
}

/// The unquoted value of a line whose second `: ` is at fault, as in `signature: fn(port: u16)`.
fn value_with_colon(text: &str, at: usize) -> Option<&str> {
    let (before, rest) = text.split_at_checked(at).filter(|(_, rest)| rest.starts_with(": "))?;
    let (_, head) = before.rsplit('\n').next()?.split_once(": ")?;
    let value = text[at - head.len()..at + rest.lines().next()?.len()].split(" #").next()?.trim();
    (!value.starts_with(['{', '[', '\'', '"'])).then_some(value)
}
