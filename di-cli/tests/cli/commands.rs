//! What each command prints.

use crate::support::{assert_snapshots, shop};

#[test]
fn each_command_describes_the_shop() {
    let commands = ["services", "show", "why", "tags", "autowiring", "parameters", "env", "config", "lint", "graph"];
    assert_snapshots(&shop(), &commands);
}
