//! Points in flight, stored so that a vector loads one field of several of them.

use fearless_simd::prelude::*;
use fractalwonder_core::number::Complex;

use crate::simd::{Complexes, Reals};

/// Lanes in a [`Block`]: a multiple of every vector width.
pub(super) const WIDTH: usize = 16;

/// The orbit's present value, or its offset from the reference. Complex fields take two rows.
pub(super) const Z: usize = 0;
/// Its derivative against the pixel.
pub(super) const DZ: usize = 2;
/// The point, in pixels from the reference.
pub(super) const DC: usize = 4;
/// Iterations done.
pub(super) const COUNT: usize = 6;
/// Where the result goes.
pub(super) const ID: usize = 7;
/// Two rows for cycle detection to remember an earlier state in.
pub(super) const MEMO: usize = 8;
const FIELDS: usize = 10;

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Block([[f64; WIDTH]; FIELDS]);

/// One bit for each lane of a block.
pub(super) type Mask = u16;

impl Block {
    /// `at` must be a multiple of the vector width; saying so to the compiler removes the bounds check.
    #[inline(always)]
    fn span<S: Simd>(at: usize) -> std::ops::Range<usize> {
        let at = at & (WIDTH - Reals::<S>::LEN);
        at..at + Reals::<S>::LEN
    }

    #[inline(always)]
    pub fn reals<S: Simd>(&self, simd: S, field: usize, at: usize) -> Reals<S> {
        Reals::<S>::from_slice(simd, &self.0[field][Self::span::<S>(at)])
    }

    #[inline(always)]
    pub fn set_reals<S: Simd>(&mut self, field: usize, at: usize, value: Reals<S>) {
        value.store_slice(&mut self.0[field][Self::span::<S>(at)]);
    }

    #[inline(always)]
    pub fn get<S: Simd>(&self, simd: S, field: usize, at: usize) -> Complexes<S> {
        Complexes { re: self.reals(simd, field, at), im: self.reals(simd, field + 1, at) }
    }

    #[inline(always)]
    pub fn set<S: Simd>(&mut self, field: usize, at: usize, value: Complexes<S>) {
        self.set_reals::<S>(field, at, value.re);
        self.set_reals::<S>(field + 1, at, value.im);
    }
}

/// A set of points, in no particular order.
#[derive(Default)]
pub(super) struct Lanes {
    blocks: Vec<Block>,
    len: usize,
}

impl Lanes {
    /// Points that have not started, each with its result's index and its offset in pixels.
    pub fn new(points: impl ExactSizeIterator<Item = (usize, Complex)>) -> Self {
        let mut lanes = Self::default();
        lanes.grow(points.len());
        for (lane, (id, dc)) in points.enumerate() {
            let rows = &mut lanes.blocks[lane / WIDTH].0;
            (rows[DC][lane % WIDTH], rows[DC + 1][lane % WIDTH], rows[ID][lane % WIDTH]) = (dc.re, dc.im, id as f64);
        }
        lanes
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline]
    pub fn value(&self, field: usize, lane: usize) -> f64 {
        self.blocks[lane / WIDTH].0[field][lane % WIDTH]
    }

    #[inline]
    pub fn id(&self, lane: usize) -> usize {
        self.value(ID, lane) as u32 as usize
    }

    /// Each block, with the number of its lanes in use.
    #[inline(always)]
    pub fn blocks(&mut self) -> impl Iterator<Item = (&mut Block, usize)> {
        let len = self.len;
        self.blocks.iter_mut().enumerate().map(move |(index, block)| (block, (len - index * WIDTH).min(WIDTH)))
    }

    /// Fills the last vector with copies of a real lane, so that it does not disturb a least or greatest.
    #[inline(always)]
    pub fn pad<S: Simd>(&mut self) {
        for lane in self.len..self.len.next_multiple_of(Reals::<S>::LEN) {
            self.copy_within(self.len - 1, lane);
        }
    }

    fn grow(&mut self, more: usize) {
        self.len += more;
        self.blocks.resize(self.len.div_ceil(WIDTH), Block([[0.0; WIDTH]; FIELDS]));
    }

    #[inline(always)]
    fn read(&self, lane: usize) -> [f64; FIELDS] {
        let rows = &self.blocks[lane / WIDTH].0;
        std::array::from_fn(|field| rows[field][lane % WIDTH])
    }

    #[inline(always)]
    fn write(&mut self, lane: usize, values: [f64; FIELDS]) {
        for (row, value) in self.blocks[lane / WIDTH].0.iter_mut().zip(values) {
            row[lane % WIDTH] = value;
        }
    }

    #[inline(always)]
    fn copy_within(&mut self, from: usize, to: usize) {
        self.write(to, self.read(from));
    }

    /// Takes all of `other`'s lanes. Whole blocks of the smaller set move at once.
    pub fn absorb(&mut self, mut other: Self) {
        if other.len > self.len {
            std::mem::swap(self, &mut other);
        }
        let (whole, rest) = (other.len / WIDTH, other.len % WIDTH);
        let end = self.len / WIDTH;
        self.blocks.splice(end..end, other.blocks[..whole].iter().copied());
        self.len += whole * WIDTH;
        self.grow(rest);
        for lane in 0..rest {
            self.write(self.len - rest + lane, other.read(whole * WIDTH + lane));
        }
    }

    /// Removes and returns the lanes that `masks`, one for each block, pick. Only the smaller part moves.
    pub fn extract(&mut self, masks: &[Mask]) -> Self {
        let len = self.len;
        let live = |index: usize| Mask::MAX >> (WIDTH - (len - index * WIDTH).min(WIDTH));
        let picked: usize =
            masks.iter().enumerate().map(|(index, mask)| (mask & live(index)).count_ones() as usize).sum();
        let flip = if picked > len / 2 { Mask::MAX } else { 0 };
        let mut taken = Self::default();
        taken.grow(picked.min(len - picked));
        let mut vacant = taken.len;
        // From the end, so that the lane that fills a hole is always one that stays.
        for (index, mask) in masks.iter().enumerate().rev() {
            let mut mask = (mask ^ flip) & live(index);
            while mask != 0 {
                let bit = mask.ilog2() as usize;
                mask ^= 1 << bit;
                vacant -= 1;
                self.len -= 1;
                taken.write(vacant, self.read(index * WIDTH + bit));
                self.copy_within(self.len, index * WIDTH + bit);
            }
        }
        self.blocks.truncate(self.len.div_ceil(WIDTH));
        if flip != 0 {
            std::mem::swap(self, &mut taken);
        }
        taken
    }

    /// Removes and returns the lanes of which `test`, given a block and a vector's place in it, holds.
    #[inline(always)]
    pub fn extract_where<S: Simd>(&mut self, mut test: impl FnMut(&mut Block, usize) -> S::mask64s) -> Self {
        let mut masks: Vec<Mask> = vec![0; self.blocks.len()];
        for ((block, live), mask) in self.blocks().zip(&mut masks) {
            for at in (0..live).step_by(Reals::<S>::LEN) {
                *mask |= (test(block, at).to_bitmask() << at) as Mask;
            }
        }
        self.extract(&masks)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbered(ids: std::ops::Range<usize>) -> Lanes {
        Lanes::new(ids.map(|id| (id, Complex::new(0.0, id as f64))))
    }

    fn ids(lanes: &Lanes) -> Vec<usize> {
        assert!((0..lanes.len()).all(|lane| lanes.value(DC + 1, lane) == lanes.value(ID, lane)));
        let mut ids: Vec<_> = (0..lanes.len()).map(|lane| lanes.id(lane)).collect();
        ids.sort_unstable();
        ids
    }

    #[test]
    fn extracting_and_absorbing_lose_no_lane() {
        for len in [1, 15, 16, 17, 50, 64] {
            for mask in [0, 1, 0x8421, 0x7bde, Mask::MAX] {
                let mut lanes = numbered(0..len);
                let taken = lanes.extract(&vec![mask; len.div_ceil(WIDTH)]);
                let (picked, left): (Vec<_>, Vec<_>) = (0..len).partition(|id| mask >> (id % WIDTH) & 1 == 1);
                assert_eq!((ids(&taken), ids(&lanes)), (picked, left));
                lanes.absorb(taken);
                assert_eq!(ids(&lanes), Vec::from_iter(0..len));
            }
        }
    }
}
