//! Draws a graph.

use fastrand::Rng;

use crate::spec::Spec;

pub fn graph(seed: u64) -> Vec<Spec> {
    let mut rng = Rng::with_seed(seed);
    let size = rng.usize(6..22);
    // Some graphs have nothing async at all.
    let effects = if seed.is_multiple_of(3) { 2 } else { 3 };
    let mut specs: Vec<Spec> = Vec::new();
    for position in 0..size {
        let mut spec = Spec { is_scoped: position >= size * 3 / 4 && seed.is_multiple_of(2), ..Spec::default() };
        let can_wrap =
            specs.last().is_some_and(|last| !last.is_decorator && !last.is_choice && last.is_scoped == spec.is_scoped);
        spec.is_decorator = can_wrap && rng.u8(..7) == 0;
        specs.push(spec.clone());

        let earlier: Vec<usize> = (0..position).filter(|&other| is_reachable(&specs, other)).collect();
        spec.needs = (0..rng.usize(..4)).filter_map(|_| rng.choice(&earlier).copied()).collect();
        spec.is_choice = !spec.is_decorator && spec.needs.len() == 2 && rng.u8(..3) == 0;
        spec.is_public = rng.u8(..3) == 0 || position + 1 == size;
        if spec.is_decorator {
            spec.needs.insert(0, position - 1);
            spec.is_public = std::mem::take(&mut specs[position - 1].is_public);
        }
        if !spec.is_choice {
            spec.constructor = if rng.bool() { rng.u8(..effects) } else { 0 };
            spec.is_fresh = rng.u8(..6) == 0;
        }
        if !spec.is_choice && !spec.is_fresh {
            spec.is_eager = !spec.is_decorator && rng.u8(..4) == 0;
            spec.is_public |= spec.is_eager;
            spec.start = if spec.is_eager { rng.u8(..effects) } else { 0 };
            spec.shutdown = rng.u8(..effects);
        }
        specs[position] = spec;
    }

    for position in 0..size {
        let can_hold = |other: &usize| {
            is_reachable(&specs, *other)
                && !specs[*other].is_fresh
                && specs[*other].is_scoped <= specs[position].is_scoped
        };
        let targets: Vec<usize> = (0..size).filter(can_hold).collect();
        let count = if specs[position].is_choice { 0 } else { rng.usize(..5).saturating_sub(2) };
        specs[position].handles = (0..count).filter_map(|_| rng.choice(&targets).copied()).collect();
    }

    for position in 0..size {
        let is_alone = is_reachable(&specs, position) && specs.iter().all(|other| !other.needs.contains(&position));
        let spec = &mut specs[position];
        if !spec.is_choice && !spec.is_decorator {
            spec.detour = if spec.is_fresh { 0 } else { rng.u8(..5).saturating_sub(2) };
            spec.is_assisted = spec.is_fresh && is_alone;
            spec.is_public |= spec.is_assisted;
        }
    }
    specs
}

/// A decorated service has lost its id.
fn is_reachable(specs: &[Spec], position: usize) -> bool {
    !specs.get(position + 1).is_some_and(|next| next.is_decorator)
}
