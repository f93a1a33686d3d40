//! Compares what a container did with its graph.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, Weak};

use crate::part::{EVENTS, Event, Part};
use crate::spec::Spec;

pub struct Check {
    specs: Vec<Spec>,
    /// The one instance of each shared service that has been seen.
    instances: HashMap<usize, Weak<Part>>,
}

impl Check {
    pub fn new(specs: Vec<Spec>) -> Self {
        Self { specs, instances: HashMap::new() }
    }

    fn chosen(&self, position: usize) -> usize {
        if self.specs[position].is_choice { self.chosen(self.specs[position].needs[0]) } else { position }
    }

    /// Everything that a service needs, and with `handles` everything that it can reach.
    fn below(&self, position: usize, handles: bool) -> BTreeSet<usize> {
        let (mut found, mut pending) = (BTreeSet::new(), vec![position]);
        while let Some(spec) = pending.pop().map(|position| &self.specs[position]) {
            let targets = spec.needs.iter().chain(spec.handles.iter().filter(|_| handles)).map(|&it| self.chosen(it));
            pending.extend(targets.filter(|&it| found.insert(it)));
        }
        found
    }

    fn noted(&self, event: Event, is_scope: bool) -> Vec<usize> {
        let events = EVENTS.with_borrow(Clone::clone).into_iter();
        events
            .filter(|&(it, position)| it == event && self.specs[position].is_scoped == is_scope)
            .map(|it| it.1)
            .collect()
    }

    fn assert_dependencies_first(&self, order: &[usize]) {
        for (rank, &position) in order.iter().enumerate() {
            let late = order[rank + 1..].iter().find(|later| self.below(position, false).contains(later));
            assert_eq!(late, None, "{position} comes before its dependency in {order:?}");
        }
    }

    /// After `build()`: the eager services are built and started, and nothing that they can't reach is.
    pub fn opened(&self, is_scope: bool) {
        let own = |test: fn(&Spec) -> bool| {
            (0..self.specs.len()).filter(move |&it| test(&self.specs[it]) && self.specs[it].is_scoped == is_scope)
        };
        let (built, started) = (self.noted(Event::Built, is_scope), self.noted(Event::Started, is_scope));
        let allowed: BTreeSet<usize> =
            own(|spec| spec.is_eager).flat_map(|it| self.below(it, true).into_iter().chain([it])).collect();
        assert!(own(|spec| spec.is_eager).all(|it| built.contains(&it)), "an eager service is not in {built:?}");
        assert!(built.iter().all(|it| allowed.contains(it)), "{built:?} is more than {allowed:?}");
        assert_eq!(sorted(&started), own(|spec| spec.start > 0).collect::<Vec<_>>());
        self.assert_dependencies_first(&started);
        let is_in_order =
            |events: &Vec<(Event, usize)>| events.iter().rev().take(started.len()).all(|it| it.0 == Event::Started);
        assert!(EVENTS.with_borrow(is_in_order), "something was built after a start");
    }

    /// Walks all that a service leads to, through its handles too.
    pub async fn explore(&mut self, position: usize, service: Arc<Part>) {
        let (mut pending, mut fresh) = (vec![(position, service)], Vec::<Arc<Part>>::new());
        while let Some((asked, part)) = pending.pop() {
            let position = self.chosen(asked);
            let spec = &self.specs[position];
            assert_eq!(part.position, position);
            // A choice keeps the instance that it made, even of a service that isn't shared.
            let keeper =
                std::iter::successors(Some(asked), |&it| self.specs[it].is_choice.then(|| self.specs[it].needs[0]));
            if let Some(keeper) = keeper.filter(|&it| !self.specs[it].is_fresh).last() {
                if let Some(first) = self.instances.insert(keeper, Arc::downgrade(&part)) {
                    assert!(first.ptr_eq(&Arc::downgrade(&part)), "{position} has two instances");
                    continue;
                }
            } else {
                assert!(!fresh.iter().any(|other| Arc::ptr_eq(other, &part)), "{position} is shared");
                fresh.push(Arc::clone(&part));
            }

            assert_eq!(part.needs.len(), spec.needs.len());
            pending.extend(spec.needs.iter().copied().zip(part.needs.iter().cloned()));
            let mut behind: Vec<Arc<Part>> = part.handles.0.iter().map(|handle| handle.get().unwrap()).collect();
            for handle in &part.handles.1 {
                behind.push(handle.get().await.unwrap());
            }
            let expected: Vec<usize> = spec.handles.iter().map(|&it| self.chosen(it)).collect();
            assert_eq!(sorted(&behind.iter().map(|part| part.position).collect::<Vec<_>>()), sorted(&expected));
            pending.extend(
                behind.into_iter().filter(|part| !self.specs[part.position].is_fresh).map(|part| (part.position, part)),
            );
        }
    }

    /// After `shutdown()`: each shared service was built once and shut down once, dependents first.
    pub fn closed(&mut self, is_scope: bool) {
        let shared: Vec<usize> =
            self.noted(Event::Built, is_scope).into_iter().filter(|&it| !self.specs[it].is_fresh).collect();
        assert_eq!(sorted(&shared), Vec::from_iter(BTreeSet::from_iter(shared.clone())), "built twice");
        let mut stopped = self.noted(Event::Stopped, is_scope);
        assert_eq!(
            sorted(&stopped),
            sorted(&shared).into_iter().filter(|&it| self.specs[it].shutdown > 0).collect::<Vec<_>>()
        );
        stopped.reverse();
        self.assert_dependencies_first(&stopped);

        self.instances.retain(|&position, _| !self.specs[position].is_scoped);
        EVENTS.with_borrow_mut(|events| events.retain(|&(_, position)| !self.specs[position].is_scoped));
    }
}

fn sorted(positions: &[usize]) -> Vec<usize> {
    let mut sorted = positions.to_vec();
    sorted.sort_unstable();
    sorted
}
