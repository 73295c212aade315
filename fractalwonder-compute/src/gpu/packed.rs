//! A sample as the GPU keeps it, in eight bytes.
//!
//! The first word is the whole part of the smooth count. The second holds the count's fraction in
//! its upper half and the logarithm of the distance in its lower. Both halves are far finer than f32
//! iteration is exact or a colour can show.

use fractalwonder_core::Sample;

/// First words that are not counts. A new texture is all zeros, so all unknown.
pub(super) const UNKNOWN: u32 = 0;
pub(super) const UNESCAPED: u32 = 1;
/// Added to counts, which start a little below zero.
pub(super) const COUNT_BIAS: u32 = 16;
pub(super) const DISTANCE_BIAS: f32 = 128.0;
pub(super) const DISTANCE_STEPS: f32 = 256.0;
/// The highest limit at which the first word counts single iterations.
pub(super) const MAX_LIMIT: u64 = (1 << 31) - 64;

/// The packing for one iteration limit.
#[derive(Clone, Copy)]
pub(super) struct Packing {
    pub limit: u64,
    /// Iterations to a unit of the first word. Over 1 only for tiles from the CPU.
    pub unit: f64,
}

impl Packing {
    pub fn new(limit: u64) -> Self {
        Self { limit, unit: limit.div_ceil(MAX_LIMIT) as f64 }
    }

    pub fn pack(self, sample: Sample) -> [u32; 2] {
        let Some(count) = sample.count() else { return [if sample.is_known() { UNESCAPED } else { UNKNOWN }, 0] };
        let fixed = ((count / self.unit + f64::from(COUNT_BIAS)) * 65536.0) as u64;
        let distance = ((sample.log_distance() + DISTANCE_BIAS) * DISTANCE_STEPS + 0.5) as u16;
        [(fixed >> 16) as u32, (fixed as u32) << 16 | u32::from(distance)]
    }

    pub fn unpack(self, [whole, rest]: [u32; 2]) -> Sample {
        match whole {
            UNKNOWN => Sample::UNKNOWN,
            UNESCAPED => Sample::reached(self.limit),
            _ => {
                let count = f64::from(whole) + f64::from(rest >> 16) / 65536.0 - f64::from(COUNT_BIAS);
                Sample::escaped(count * self.unit, f32::from(rest as u16) / DISTANCE_STEPS - DISTANCE_BIAS)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn samples_survive_packing() {
        let packing = Packing::new(2_000_000_000);
        for sample in [Sample::escaped(1e9 + 0.25, -3.5), Sample::escaped(-1.75, 20.0)] {
            assert_eq!(packing.unpack(packing.pack(sample)), sample);
        }
        assert_eq!(packing.unpack(packing.pack(Sample::INTERIOR)).raw()[0], f64::INFINITY);
        assert!(!packing.unpack(packing.pack(Sample::UNKNOWN)).is_known());

        let coarse = Packing::new(1_000_000_000_000);
        assert!((coarse.unpack(coarse.pack(Sample::escaped(9e11 + 0.5, 0.0))).raw()[0] - (9e11 + 0.5)).abs() < 0.01);
    }
}
