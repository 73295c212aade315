//! Fills a [`Field`] by short dispatches: coarse first, from the centre outward, then the extras.
//!
//! The number of steps in a dispatch follows the time that the last one took, so no limit can trip
//! a watchdog and a frame can be drawn between any two. Only three counters come back.

use std::time::Duration;

use fractalwonder_core::Samples;
use web_time::Instant;
use wgpu::BufferUsages;

use super::field::pattern;
use super::pace::Pace;
use super::resources::Buffer;
use super::shaders::{Block, Course, LANE_BYTES, Stage, Tally, WORKGROUP};
use super::{Field, Gpu, GpuError, Route};
use crate::Control;
use crate::control::Phase;
use crate::engine::{PASSES, squares};
use crate::picture::{Rect, TILE};

/// Enough lanes to fill a large GPU. A software one has a few threads, and more would only idle.
const LANES: u32 = 1 << 17;
const SOFTWARE_LANES: u32 = 1 << 12;

/// The centres of a field, or its extra samples.
struct Part {
    stage: Stage,
    group: wgpu::BindGroup,
    /// Each pass's spacing, and how many samples there are up to its end.
    passes: Vec<(u32, u32)>,
    _blocks: Buffer,
}

pub struct Sweep {
    gpu: Gpu,
    pipeline: wgpu::ComputePipeline,
    /// What is left, last first.
    parts: Vec<Part>,
    is_refining: bool,
    lane_count: u32,
    pace: Pace,
    spacing: Option<u32>,
    delay: Option<Duration>,
    stage: Buffer,
    tally: Buffer,
    answer: Buffer,
    _kept: [Buffer; 3],
}

impl Sweep {
    pub fn new(route: &Route, field: &Field) -> Self {
        Self::within(route, field, [0, 0])
    }

    /// For a field that is the part of the route's picture from `corner` on.
    pub(super) fn within(route: &Route, field: &Field, corner: [u32; 2]) -> Self {
        let gpu = field.gpu.clone();
        let lane_count = if gpu.is_software() { SOFTWARE_LANES } else { LANES };
        let middle = [0, 1].map(|axis| route.course.middle[axis] - corner[axis] as f32);
        let course = gpu.buffer_of(&[Course { middle, ..route.course }], BufferUsages::UNIFORM);
        let (pipeline, orbit) =
            if route.orbit.is_empty() { (&gpu.plain, &[[0.0; 2]][..]) } else { (&gpu.perturb, &route.orbit[..]) };
        let orbit = gpu.buffer_of(orbit, BufferUsages::STORAGE);
        let lanes = gpu.buffer(LANE_BYTES * u64::from(lane_count), BufferUsages::STORAGE);
        let stage = gpu.buffer(size_of::<Stage>() as u64, BufferUsages::UNIFORM | BufferUsages::COPY_DST);
        let tally = gpu
            .buffer(size_of::<Tally>() as u64, BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST);
        let answer = gpu.buffer(size_of::<Tally>() as u64, BufferUsages::MAP_READ | BufferUsages::COPY_DST);

        let part = |part: usize, (blocks, passes): (Vec<Block>, Vec<(u32, u32)>)| {
            let known = field.known[part]
                .get()
                .map_or([0; 4], |rect| [rect.x, rect.y, rect.x + rect.width, rect.y + rect.height]);
            let adaptive = (part == 1 && field.samples == Samples::Auto).into();
            let samples = blocks.len() as u32 * TILE * TILE;
            let blocks = gpu.buffer_of(&blocks, BufferUsages::STORAGE);
            // A texture cannot be read while it is written, and the first part reads nothing.
            let (results, centres) =
                if part == 0 { (&field.centres, &field.survey) } else { (&field.extras, &field.centres) };
            let [a, b, c, d, e, f] =
                [&course, &stage, &orbit, &blocks, &lanes, &tally].map(|buffer| buffer.0.as_entire_binding());
            let group =
                gpu.bind(&pipeline.get_bind_group_layout(0), [a, b, c, d, e, f, results.binding(), centres.binding()]);
            Part { stage: Stage { known, steps: 0, samples, adaptive, spare: 0 }, group, passes, _blocks: blocks }
        };
        let extras = Some(extra_blocks(field)).filter(|blocks| !blocks.is_empty());
        let parts = extras
            .map(|blocks| part(1, (blocks, Vec::new())))
            .into_iter()
            .chain([part(0, centre_blocks(field))])
            .collect();
        let (pipeline, pace) = (pipeline.clone(), gpu.pace.get());
        let kept = [course, orbit, lanes];
        Self {
            gpu,
            pipeline,
            parts,
            is_refining: false,
            lane_count,
            pace,
            spacing: None,
            delay: None,
            stage,
            tally,
            answer,
            _kept: kept,
        }
    }

    pub fn is_finished(&self) -> bool {
        self.parts.is_empty()
    }

    /// The distance in pixels between the samples of the finest pass that is all but finished.
    pub fn spacing(&self) -> Option<u32> {
        self.spacing
    }

    /// How long the last dispatch took, if it waited behind drawing. Nothing else tells what drawing costs.
    pub fn delay(&self) -> Option<Duration> {
        self.delay
    }

    /// Notes in the field what is done, so that a later picture can inherit it.
    pub fn record(&self, field: &Field) {
        let done = if self.is_finished() { 2 } else { usize::from(self.is_refining) };
        field.known[..done].iter().for_each(|known| known.set(Some(Rect::covering(field.size))));
    }

    /// Runs one dispatch and waits for it.
    pub async fn advance(&mut self, control: &Control) -> Result<(), GpuError> {
        let Some(part) = self.parts.last() else { return Ok(()) };
        let (gpu, started, samples) = (&self.gpu, Instant::now(), part.stage.samples);
        let delayed = gpu.has_drawn.replace(false);
        gpu.queue.write_buffer(&self.stage.0, 0, bytemuck::bytes_of(&Stage { steps: self.pace.steps, ..part.stage }));
        gpu.submit(|encoder| {
            encoder.clear_buffer(&self.tally.0, std::mem::offset_of!(Tally, started) as u64, None);
            let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor::default());
            pass.set_pipeline(&self.pipeline);
            pass.set_bind_group(0, &part.group, &[]);
            pass.dispatch_workgroups(self.lane_count / WORKGROUP, 1, 1);
            drop(pass);
            encoder.copy_buffer_to_buffer(&self.tally.0, 0, &self.answer.0, 0, None);
        });
        let tally: Tally = bytemuck::pod_read_unaligned(&self.answer.read(gpu).await?);

        self.pace = self.pace.after(started.elapsed(), delayed);
        self.delay = delayed.then(|| started.elapsed());
        // The last few lanes can take many more steps than all of them could.
        if tally.taken < samples {
            gpu.pace.set(self.pace);
        }
        let finished = tally.taken.min(samples) - tally.busy;
        let all_but = |&&(_, end): &&(u32, u32)| finished >= end - end / 32;
        self.spacing = part.passes.iter().rfind(all_but).map(|&(spacing, _)| spacing).or(self.spacing);
        control.spend(Phase::Pixels, started.elapsed());
        control.count_samples(tally.started as usize);
        control.enter(if self.is_refining { crate::Stage::Refining } else { crate::Stage::Pixels });
        control.advance(f64::from(finished) / f64::from(samples));
        if finished == samples {
            gpu.submit(|encoder| encoder.clear_buffer(&self.tally.0, 0, None));
            self.parts.pop();
            (self.is_refining, self.pace) = (true, gpu.pace.get());
        }
        Ok(())
    }
}

fn blocks(field: &Field, spacing: u32) -> impl Iterator<Item = Block> {
    let block = move |tiles: Vec<Rect>| Block {
        corner: [tiles[0].x, tiles[0].y],
        within: [0.5; 2],
        spacing,
        coarser: 0,
        layer: 0,
        spare: 0,
    };
    squares(field.size, spacing).into_iter().map(block)
}

fn centre_blocks(field: &Field) -> (Vec<Block>, Vec<(u32, u32)>) {
    let (mut all, mut passes, mut coarser) = (Vec::new(), Vec::new(), 0);
    for spacing in PASSES {
        all.extend(blocks(field, spacing).map(|block| Block { coarser, ..block }));
        passes.push((spacing, all.len() as u32 * TILE * TILE));
        coarser = spacing;
    }
    (all, passes)
}

fn extra_blocks(field: &Field) -> Vec<Block> {
    let pattern = &pattern(field.samples);
    let layers = |block: Block| {
        (0..).zip(pattern).map(move |(layer, offset)| Block {
            layer,
            within: [offset.re, offset.im].map(|part| part as f32 + 0.5),
            ..block
        })
    };
    blocks(field, 1).flat_map(layers).collect()
}
