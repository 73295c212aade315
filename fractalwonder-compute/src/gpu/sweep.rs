//! Fills a [`Field`] by short dispatches: the centres, coarse first and from the middle outward, then
//! the edges, then the extra samples.
//!
//! Each round lists what the field lacks for one task and iterates that list, so a sweep of a field
//! that is inherited or finished does only what is left. The number of steps in a dispatch follows the
//! time that the last one took, so no limit can trip a watchdog and a frame can be drawn between any
//! two. Only three counters come back.

use std::time::Duration;

use fractalwonder_core::colour::Painter;
use web_time::Instant;
use wgpu::BufferUsages;

use super::field::squares_over;
use super::image::Tables;
use super::pace::Pace;
use super::resources::Buffer;
use super::shaders::{Program, SQUARE, Variant, WORKGROUP};
use super::tasks::{Task, tasks, tiles};
use super::twins::{LANE_BYTES, NOTES_BYTES, Stage, Tally, Tile};
use super::{Field, GpuError, Route};
use crate::control::Phase;
use crate::engine::PASSES;
use crate::picture::TILE;
use crate::{Control, Picture};

/// Enough lanes to fill a large GPU. A software one has a few threads, and more would only idle.
const LANES: u32 = 1 << 17;
const SOFTWARE_LANES: u32 = 1 << 12;
/// The longest list. A task with more samples takes several rounds.
pub(super) const MOST_JOBS: u32 = 1 << 22;

pub struct Sweep {
    field: Field,
    variant: Variant,
    /// What is left, last first.
    tasks: Vec<(Task, Stage)>,
    /// The look whose contrasts decide the extra samples.
    tables: Option<Tables>,
    /// The jobs taken in this round, once it has been listed; and those of the task's earlier rounds.
    taken: Option<u32>,
    earlier: u32,
    lane_count: u32,
    job_count: u32,
    pace: Pace,
    spacing: Option<u32>,
    delay: Option<Duration>,
    course: Buffer,
    orbit: Buffer,
    tiles: Buffer,
    jobs: Buffer,
    lanes: Buffer,
    notes: Buffer,
    stage: Buffer,
    tally: Buffer,
    answer: Buffer,
}

impl Sweep {
    /// Iterates whatever the field of a surveyed picture lacks for the picture's present look.
    pub fn new(route: &Route, field: &Field, picture: &Picture) -> Self {
        let look = picture.look();
        let mapping = (field.0.grid_size > 0).then(|| picture.mapping(&look)).flatten();
        Self::with(route, field, mapping.map(|mapping| Painter::mapped(&look, mapping)).as_ref(), MOST_JOBS)
    }

    /// Without a painter there are no extra samples.
    pub(super) fn with(route: &Route, field: &Field, painter: Option<&Painter>, most_jobs: u32) -> Self {
        use BufferUsages as Usage;
        let (store, gpu) = (&*field.0, &field.0.gpu);
        let lane_count = if gpu.is_software() { SOFTWARE_LANES } else { LANES };
        let job_count = (store.size.pixels() * u64::from(store.grid_size.max(1))).min(most_jobs.into()) as u32;
        let note_count = if route.variant.keeps_notes() { lane_count } else { 1 };
        let tables = painter.filter(|_| store.grid_size > 0).map(|painter| Tables::new(store, painter));
        Self {
            field: field.clone(),
            variant: route.variant,
            tasks: tasks(route.limits, tables.is_some()),
            tables,
            taken: None,
            earlier: 0,
            lane_count,
            job_count,
            pace: gpu.pace.get(),
            spacing: None,
            delay: None,
            course: gpu.buffer_of(&[route.course], Usage::UNIFORM),
            orbit: gpu.buffer_of(if route.orbit.is_empty() { &[[0.0; 2]] } else { &route.orbit }, Usage::STORAGE),
            tiles: gpu.buffer_of(&tiles(store.rect), Usage::STORAGE),
            jobs: gpu.buffer(4 * u64::from(job_count), Usage::STORAGE),
            lanes: gpu.buffer(LANE_BYTES * u64::from(lane_count), Usage::STORAGE),
            notes: gpu.buffer(NOTES_BYTES * u64::from(note_count), Usage::STORAGE),
            stage: gpu.buffer(size_of::<Stage>() as u64, Usage::UNIFORM | Usage::COPY_DST),
            tally: gpu.buffer(size_of::<Tally>() as u64, Usage::STORAGE | Usage::COPY_SRC | Usage::COPY_DST),
            answer: gpu.buffer(size_of::<Tally>() as u64, Usage::MAP_READ | Usage::COPY_DST),
        }
    }

    pub fn is_finished(&self) -> bool {
        self.tasks.is_empty()
    }

    /// The distance in pixels between the samples of the finest pass that is all but finished.
    pub fn spacing(&self) -> Option<u32> {
        self.spacing
    }

    /// How long the last dispatch took, if it waited behind drawing. Nothing else tells what drawing costs.
    pub fn delay(&self) -> Option<Duration> {
        self.delay
    }

    /// Runs one dispatch and waits for it.
    pub async fn advance(&mut self, control: &Control) -> Result<(), GpuError> {
        let Some(&(task, stage)) = self.tasks.last() else { return Ok(()) };
        let (gpu, started) = (self.field.0.gpu.clone(), Instant::now());
        let (delayed, is_first) = (gpu.has_drawn.replace(false), self.taken.is_none());
        let is_refining = matches!(task, Task::Choice | Task::Extras);
        control.enter(if is_refining { crate::Stage::Refining } else { crate::Stage::Pixels });
        let source = if task == Task::Choice {
            self.choose();
            &self.field.0.extras.room
        } else {
            if is_first {
                self.list(task, stage);
            }
            self.iterate(task, stage);
            &self.tally
        };
        gpu.submit(|encoder| encoder.copy_buffer_to_buffer(&source.0, 0, &self.answer.0, 0, source.0.size()));
        let answer = self.answer.read(&gpu).await?;
        control.spend(Phase::Pixels, started.elapsed());
        self.delay = delayed.then(|| started.elapsed());
        if task == Task::Choice {
            self.field.0.extras.grow_to(&gpu, bytemuck::pod_read_unaligned(&answer[..4]));
            self.tasks.pop();
        } else {
            // Listing and compiling hold up the first dispatch of a round, as drawing does.
            self.pace = self.pace.after(started.elapsed(), delayed || is_first);
            self.account(task, bytemuck::pod_read_unaligned(&answer), control);
        }
        Ok(())
    }

    fn choose(&self) {
        let (store, Some(tables)) = (&*self.field.0, &self.tables) else { return };
        let pool = store.extras.pool();
        let resources = [&store.bindings(&pool)[..], &tables.bindings(), &[store.extras.room.binding()]].concat();
        store.gpu.dispatch(Program::Choose, &resources, squares_over(store.size));
    }

    fn list(&self, task: Task, stage: Stage) {
        let (store, gpu, pool) = (&*self.field.0, &self.field.0.gpu, self.field.0.extras.pool());
        let own = [&self.stage, &self.tiles, &self.jobs, &self.tally].map(Buffer::binding);
        let resources = [store.bindings(&pool), own].concat();
        gpu.queue.write_buffer(&self.tally.0, 0, &[0; size_of::<Tally>()]);
        let (tile_count, mut coarser) = ((self.tiles.0.size() / size_of::<Tile>() as u64) as u32, 0);
        for spacing in PASSES.into_iter().filter(|&spacing| spacing == 1 || task == Task::Centres) {
            gpu.queue.write_buffer(&self.stage.0, 0, bytemuck::bytes_of(&Stage { spacing, coarser, ..stage }));
            let side = TILE / spacing / SQUARE;
            gpu.dispatch(Program::List, &resources, [side, side, tile_count]);
            coarser = spacing;
        }
    }

    fn iterate(&self, task: Task, stage: Stage) {
        let (store, gpu, pool) = (&*self.field.0, &self.field.0.gpu, self.field.0.extras.pool());
        gpu.queue.write_buffer(&self.stage.0, 0, bytemuck::bytes_of(&Stage { steps: self.pace.steps, ..stage }));
        gpu.queue.write_buffer(&self.tally.0, std::mem::offset_of!(Tally, busy) as u64, &[0; 4]);
        let Self { course, stage, orbit, jobs, lanes, notes, tally, .. } = self;
        let buffers = [&store.frame, course, stage, &store.extras.groups, orbit, jobs, lanes, notes, tally];
        let results = if task == Task::Extras { &pool } else { &store.centres };
        let resources = [&buffers.map(Buffer::binding)[..], &[results.binding()]].concat();
        gpu.dispatch(Program::Sweep(self.variant), &resources, [self.lane_count / WORKGROUP, 1, 1]);
    }

    fn account(&mut self, task: Task, tally: Tally, control: &Control) {
        let (gpu, due) = (&self.field.0.gpu, tally.listed.min(self.job_count));
        // The last few lanes can take many more steps than all of them could.
        if tally.taken < due {
            gpu.pace.set(self.pace);
        }
        let taken = tally.taken.min(due);
        control.count_samples((taken - self.taken.replace(taken).unwrap_or(0)) as usize);
        let (finished, all) = (self.earlier + taken - tally.busy, self.earlier + tally.listed);
        if task == Task::Centres {
            let all_but = |spacing: &u32| finished >= (all - all / 32) / (spacing * spacing);
            self.spacing = PASSES.into_iter().rfind(all_but).or(self.spacing);
        }
        // How many rings an edge has is not known, and it follows the centres in one stage.
        control.advance(if task == Task::Edges { 1.0 } else { f64::from(finished) / f64::from(all.max(1)) });
        if taken == due && tally.busy == 0 {
            (self.taken, self.earlier, self.pace) = (None, finished, gpu.pace.get());
            if tally.listed == if task == Task::Edges { 0 } else { due } {
                self.tasks.pop();
                self.earlier = 0;
            }
        }
    }
}

#[cfg(test)]
mod tests;
