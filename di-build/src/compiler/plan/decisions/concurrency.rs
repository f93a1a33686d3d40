//! Decides how a block gets each dependency, and so which constructions run concurrently.

use di_source::CollectVec;

use crate::compiler::plan::parts::{Block, Branch, Effect, Expr, NodeId, Nodes};

/// The async dependencies of a block all become branches, after the eager services that its node waits for.
pub fn decide(nodes: &Nodes, node: NodeId, block: &mut Block) {
    let branches = if nodes[node].is_gate() { Vec::new() } else { prerequisites(nodes, node) };
    let mut gathered = Gathered { nodes, branches, variables: 0 };
    block.each_expr_mut(&mut |expr| gathered.visit(expr));
    block.branches = gathered.branches;
}

pub fn prerequisites(nodes: &Nodes, node: NodeId) -> Vec<Branch> {
    let branch =
        |&awaited: &NodeId| if nodes[awaited].is_gate() { Branch::Pass(awaited) } else { Branch::Fill(awaited) };
    nodes[node].waits_for.iter().map(branch).collect_vec()
}

/// The branches of one block so far.
struct Gathered<'a> {
    nodes: &'a Nodes,
    branches: Vec<Branch>,
    variables: usize,
}

impl Gathered<'_> {
    fn visit(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Get(node) => *expr = self.dependency(*node),
            Expr::Handle(handle) => behind_handle(self.nodes, &mut handle.value),
            _ => expr.each_part_mut(&mut |part| self.visit(part)),
        }
    }

    fn dependency(&mut self, node: NodeId) -> Expr {
        let dependency = &self.nodes[node];
        if dependency.is_ready() {
            return Expr::Built(node);
        }
        if dependency.effect != Effect::Async {
            return Expr::Get(node);
        }
        if dependency.is_shared() {
            self.branches.push(Branch::Fill(node));
            return Expr::Built(node);
        }
        let variable = self.variables;
        self.variables += 1;
        self.branches.push(Branch::Deliver { node, variable });
        Expr::Delivered { variable }
    }
}

/// A handle builds its target only when it is used, so that gets no branch.
fn behind_handle(nodes: &Nodes, expr: &mut Expr) {
    match expr {
        Expr::Get(node) if nodes[*node].is_ready() => *expr = Expr::Built(*node),
        Expr::Handle(handle) => behind_handle(nodes, &mut handle.value),
        _ => expr.each_part_mut(&mut |part| behind_handle(nodes, part)),
    }
}
