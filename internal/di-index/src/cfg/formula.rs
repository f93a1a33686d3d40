//! A condition, with only that left in it which the build script doesn't know.

use std::rc::Rc;

/// An option of `cfg` that Cargo doesn't settle for a build script.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Flag {
    Test,
    /// Cargo tells of it only from Rust 1.93 on, and only if it is on.
    DebugAssertions,
    /// Any other in the application's own package, such as `has_auth` or `backend = "epoll"`.
    Name(Rc<str>),
    /// One in a dependency, which code in the application can't test for.
    Hidden {
        package: Rc<str>,
        name: Rc<str>,
    },
}

impl Flag {
    /// An option as it is written in `cfg(…)`.
    pub(super) fn text(name: &str, value: Option<&str>) -> Rc<str> {
        value.map_or_else(|| name.into(), |value| format!("{name} = {value:?}").into())
    }

    /// Reads `name` or `name = "value"`.
    pub fn parse_name(text: &str) -> Option<Self> {
        let tokens = crate::syntax::Tokens::of_text(text)?;
        let value = match tokens.len() {
            1 => None,
            3 if tokens.is_mark(1, b'=') => Some(tokens.string(2)?),
            _ => return None,
        };
        Some(Self::Name(Self::text(tokens.name(0)?, value.as_deref())))
    }

    /// As it is written in `cfg(…)`.
    pub fn written(&self) -> &str {
        match self {
            Self::Test => "test",
            Self::DebugAssertions => "debug_assertions",
            Self::Name(name) | Self::Hidden { name, .. } => name,
        }
    }

    pub fn is_hidden(&self) -> bool {
        matches!(self, Self::Hidden { .. })
    }
}

#[derive(Clone)]
pub enum Formula {
    Is(bool),
    Flag(Flag),
    Not(Rc<Formula>),
    All(Rc<[Formula]>),
}

impl Formula {
    pub fn all(mut parts: Vec<Self>) -> Self {
        if parts.iter().any(|part| matches!(part, Self::Is(false))) {
            return Self::Is(false);
        }
        parts.retain(|part| !matches!(part, Self::Is(true)));
        if parts.len() > 1 { Self::All(parts.into()) } else { parts.pop().unwrap_or(Self::Is(true)) }
    }

    pub fn any(parts: Vec<Self>) -> Self {
        let mut negated = Vec::new();
        for part in parts {
            negated.push(!part);
        }
        !Self::all(negated)
    }

    pub fn holds(&self, is_on: &dyn Fn(&Flag) -> bool) -> bool {
        match self {
            Self::Is(holds) => *holds,
            Self::Flag(flag) => is_on(flag),
            Self::Not(inner) => !inner.holds(is_on),
            Self::All(parts) => parts.iter().all(|part| part.holds(is_on)),
        }
    }

    pub(super) fn add_flags(&self, flags: &mut Vec<Flag>) {
        match self {
            Self::Flag(flag) if !flags.contains(flag) => flags.push(flag.clone()),
            Self::Is(_) | Self::Flag(_) => {}
            Self::Not(inner) => inner.add_flags(flags),
            Self::All(parts) => parts.iter().for_each(|part| part.add_flags(flags)),
        }
    }
}

impl std::ops::Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Is(holds) => Self::Is(!holds),
            other => Self::Not(Rc::new(other)),
        }
    }
}
