//! Finds positions by their hashes. It indexes boxed slices, which unlike a `Vec` takes no call.

use std::hash::{Hash, Hasher};

/// Ends a chain.
pub const END: usize = usize::MAX;

#[derive(Clone, Copy)]
struct Link {
    hash: usize,
    next: usize,
}

/// Knows the positions from 0 to some length. The caller keeps that.
#[derive(Clone, Default)]
pub struct Chains {
    /// The first position of each chain. Its length is a power of two, or zero.
    heads: Box<[usize]>,
    /// By position, and as long as `heads`.
    links: Box<[Link]>,
}

impl Chains {
    /// The first position with this hash. There must have been a `push`.
    pub fn first(&self, hash: usize) -> usize {
        self.first_from(self.heads[hash & (self.heads.len() - 1)], hash)
    }

    /// The next position with the hash of this one.
    pub fn next(&self, position: usize) -> usize {
        self.first_from(self.links[position].next, self.links[position].hash)
    }

    #[inline(always)]
    fn first_from(&self, mut position: usize, hash: usize) -> usize {
        while position != END && self.links[position].hash != hash {
            position = self.links[position].next;
        }
        position
    }

    /// `position` is the length so far.
    pub fn push(&mut self, position: usize, hash: usize) {
        if position == self.links.len() {
            let capacity = (4 * position).max(4);
            let old = std::mem::replace(&mut self.links, vec![Link { hash: 0, next: END }; capacity].into());
            self.heads = vec![END; capacity].into();
            for earlier in 0..position {
                self.link(earlier, old[earlier].hash);
            }
        }
        self.link(position, hash);
    }

    fn link(&mut self, position: usize, hash: usize) {
        let head = &mut self.heads[hash & (self.heads.len() - 1)];
        self.links[position] = Link { hash, next: *head };
        *head = position;
    }

    /// Forgets a position, and returns its hash.
    pub fn unlink(&mut self, position: usize) -> usize {
        let Link { hash, next } = self.links[position];
        let mut pointer = &mut self.heads[hash & (self.heads.len() - 1)];
        while *pointer != position {
            let earlier = *pointer;
            pointer = &mut self.links[earlier].next;
        }
        *pointer = next;
        hash
    }

    pub fn swap(&mut self, one: usize, other: usize) {
        if one != other {
            let (of_one, of_other) = (self.unlink(one), self.unlink(other));
            self.link(one, of_other);
            self.link(other, of_one);
        }
    }
}

#[inline(always)]
pub fn hash_of<K: Hash + ?Sized>(key: &K) -> usize {
    let mut mixer = Mixer(0);
    key.hash(&mut mixer);
    mixer.finish() as usize
}

struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, mut bytes: &[u8]) {
        while let [a, b, c, d, e, f, g, h, rest @ ..] = bytes {
            self.write_u64(u64::from_le_bytes([*a, *b, *c, *d, *e, *f, *g, *h]));
            bytes = rest;
        }
        let mut last = 1;
        while let [byte, rest @ ..] = bytes {
            (last, bytes) = (last << 8 | *byte as u64, rest);
        }
        self.write_u64(last);
    }

    #[inline(always)]
    fn write_u64(&mut self, number: u64) {
        // An odd number without a pattern: the fraction of the golden ratio.
        let product = (self.0 ^ number).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.0 = product ^ product >> 32;
    }

    #[inline(always)]
    fn write_u8(&mut self, number: u8) {
        self.write_u64(number as u64);
    }

    #[inline(always)]
    fn write_usize(&mut self, number: usize) {
        self.write_u64(number as u64);
    }

    #[inline(always)]
    fn write_isize(&mut self, number: isize) {
        self.write_u64(number as u64);
    }

    #[inline(always)]
    fn finish(&self) -> u64 {
        let product = self.0.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        product ^ product >> 32
    }
}
