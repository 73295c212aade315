//! What iterating yields, and all that colouring may read.

/// The result for one point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    count: f64,
    log_distance: f32,
}

/// Counts from here down record a limit reached. An escaped point's smooth count is never so low.
const REACHED: f64 = -1024.0;

impl Sample {
    /// Not iterated yet.
    pub const UNKNOWN: Self = Self { count: f64::NEG_INFINITY, log_distance: f32::NAN };
    /// Attracted to a cycle, so it escapes at no limit.
    pub const INTERIOR: Self = Self { count: f64::INFINITY, log_distance: f32::NAN };

    /// `log_distance` is the base-2 logarithm of the distance in pixels, or NaN if not tracked.
    #[inline]
    pub fn escaped(smooth_count: f64, log_distance: f32) -> Self {
        Self { count: smooth_count, log_distance }
    }

    /// Still bounded after `limit` iterations; a higher limit may tell more.
    #[inline]
    pub fn reached(limit: u64) -> Self {
        Self { count: REACHED - limit as f64, log_distance: f32::NAN }
    }

    /// The smooth count, if the point escaped.
    #[inline]
    pub fn count(self) -> Option<f64> {
        (self.count > REACHED && self.count < f64::INFINITY).then_some(self.count)
    }

    /// The base-2 logarithm of the distance to the set, in pixels.
    #[inline]
    pub fn log_distance(self) -> f32 {
        self.log_distance
    }

    #[inline]
    pub fn is_known(self) -> bool {
        self.count != f64::NEG_INFINITY
    }

    #[inline]
    pub fn is_interior(self) -> bool {
        self.count == f64::INFINITY
    }

    /// Whether iterating again with this limit would give the same answer.
    #[inline]
    pub fn holds_at(self, limit: u64) -> bool {
        match self.count() {
            // A point escapes within the step that starts log2(ln 256) - 1 after its smooth count.
            Some(count) => count + 1.4712 <= limit as f64,
            None => self.is_interior() || (self.is_known() && REACHED - self.count >= limit as f64),
        }
    }

    /// The smooth count and the distance in pixels, as `--raw` writes them.
    #[inline]
    pub fn raw(self) -> [f64; 2] {
        match self.count() {
            Some(count) => [count, f64::from(self.log_distance).exp2()],
            None if self.is_known() => [f64::INFINITY, f64::NAN],
            None => [f64::NAN; 2],
        }
    }
}

/// Samples as plain arrays, at 12 bytes each. The count is an f64 so that its fraction survives a
/// count of 1e12; the distance is a logarithm so that an f32 holds it at any depth.
#[derive(Clone, Debug, Default)]
pub struct ComputeData {
    counts: Vec<f64>,
    log_distances: Vec<f32>,
}

impl ComputeData {
    /// `len` samples, all [`Sample::UNKNOWN`].
    pub fn unknown(len: usize) -> Self {
        Self { counts: vec![Sample::UNKNOWN.count; len], log_distances: vec![Sample::UNKNOWN.log_distance; len] }
    }

    #[inline]
    pub fn get(&self, index: usize) -> Sample {
        Sample { count: self.counts[index], log_distance: self.log_distances[index] }
    }

    #[inline]
    pub fn set(&mut self, index: usize, sample: Sample) {
        self.counts[index] = sample.count;
        self.log_distances[index] = sample.log_distance;
    }

    pub fn push(&mut self, sample: Sample) {
        self.counts.push(sample.count);
        self.log_distances.push(sample.log_distance);
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = Sample> {
        self.counts.iter().zip(&self.log_distances).map(|(&count, &log_distance)| Sample { count, log_distance })
    }

    /// The memory that the samples take.
    pub fn bytes(&self) -> usize {
        size_of_val(self.counts.as_slice()) + size_of_val(self.log_distances.as_slice())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_changed_limit_spoils_only_the_samples_it_could_change() {
        assert!(Sample::INTERIOR.holds_at(u64::MAX));
        assert!(!Sample::UNKNOWN.holds_at(1));
        assert!(Sample::reached(1000).holds_at(1000) && !Sample::reached(1000).holds_at(1001));
        assert!(Sample::escaped(500.0, 0.0).holds_at(1000) && !Sample::escaped(500.0, 0.0).holds_at(501));
    }

    #[test]
    fn raw_values_follow_the_conventions() {
        assert_eq!(Sample::escaped(1e9 + 0.25, 3.0).raw(), [1e9 + 0.25, 8.0]);
        assert_eq!(Sample::escaped(-1.5, 0.0).raw()[0], -1.5);
        assert_eq!(Sample::reached(1).raw()[0], f64::INFINITY);
        assert_eq!(Sample::INTERIOR.raw()[0], f64::INFINITY);
    }
}
