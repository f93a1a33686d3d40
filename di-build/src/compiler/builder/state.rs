//! Writes out all that a script can have done to a builder. With the source, it decides the container.

use std::fmt;

use di_source::CollectVec;

use super::ContainerBuilder;

pub struct State<'a>(pub &'a ContainerBuilder);

impl fmt::Debug for State<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The last three serve only the code of scripts and bundles, or are what the source is read through.
        let ContainerBuilder { registry, diagnostics, secrets, passes, program, author: _, attachment: _, host: _ } =
            self.0;
        let passes = passes.iter().map(|it| (it.name, it.phase, it.priority)).collect_vec();
        write!(f, "{registry:?} {diagnostics:?} {secrets:?} {passes:?}")?;
        program.as_ref().map_or(Ok(()), |program| program.write_findings(f))
    }
}
