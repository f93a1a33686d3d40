use std::hash::{Hash, Hasher};

use super::KeyMap;
use super::chains::hash_of;

/// Every fifth key has the same hash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Colliding(usize);

impl Hash for Colliding {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.0 % 5).hash(state);
    }
}

#[test]
fn any_series_of_changes_leaves_what_a_list_has() {
    let mut random = fastrand::Rng::with_seed(0);
    let (mut map, mut list) = (KeyMap::new(), Vec::<(Colliding, usize)>::new());
    for step in 0..20_000 {
        let key = Colliding(random.usize(..40));
        let position = list.iter().position(|(known, _)| *known == key);
        match (random.usize(..12), position) {
            (0, _) => assert_eq!(map.shift_remove(&key), position.map(|at| list.remove(at).1)),
            (1, _) => assert_eq!(map.swap_remove(&key), position.map(|at| list.swap_remove(at).1)),
            (2, _) => assert_eq!(map.pop(), list.pop()),
            (3, Some(from)) => {
                let (to, moved) = (random.usize(..list.len()), list.remove(from));
                list.insert(to, moved);
                map.move_index(from, to);
            }
            (4, _) if step % 7 == 0 => {
                map.retain(|_, value| *value % 3 != 0);
                list.retain(|(_, value)| value % 3 != 0);
            }
            (6, _) => {
                let mut order: Vec<usize> = (0..list.len()).collect();
                random.shuffle(&mut order);
                map.reorder(&order);
                list = order.iter().map(|&at| list[at]).collect();
            }
            (5, Some(at)) => assert_eq!(*map.entry(key).or_insert(step), list[at].1),
            (_, Some(at)) => assert_eq!(map.insert(key, step), Some(std::mem::replace(&mut list[at].1, step))),
            (_, None) => {
                assert_eq!(map.insert_full(key, step), (list.len(), None));
                list.push((key, step));
            }
        }
        assert!(map.iter().eq(list.iter().map(|(key, value)| (key, value))));
        for key in (0..40).map(Colliding) {
            assert_eq!(map.get_index_of(&key), list.iter().position(|(known, _)| *known == key));
        }
    }
}

#[test]
fn similar_names_are_spread_over_the_chains() {
    for name in [|it| format!("crate::S{it}"), |it| format!("{it}.service.with.a.long.name"), |it| format!("{it:8}")] {
        let mut lengths = [0; 4096];
        (0..4096).for_each(|number: usize| lengths[hash_of(name(number).as_str()) % 4096] += 1);
        assert!(lengths.iter().all(|&length| length <= 10));
    }
}
