//! What a sweep does, in order.

use bytemuck::Zeroable;

use super::twins::{Stage, Tile};
use crate::limits::{Limits, RISE};
use crate::picture::{Rect, TILE};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Task {
    Centres,
    /// Undecided pixels beside decided ones, at one higher limit, ring by ring until there are none.
    Edges,
    /// Deciding which extra samples each pixel is to have. It iterates nothing.
    Choice,
    Extras,
}

/// Last first. The limits rise as in [`Limits::refine_edges`].
pub(super) fn tasks(limits: Limits, has_extras: bool) -> Vec<(Task, Stage)> {
    let task = |task: Task, limit: u64, freed_after: u64| {
        let (limit, freed_after, base) = (limit as u32, freed_after as u32, limits.base as u32);
        (task, Stage { task: task as u32, limit, spacing: 1, freed_after, base, ..Stage::zeroed() })
    };
    let mut tasks = vec![task(Task::Centres, limits.base, 0)];
    let (mut before, mut limit) = (0, limits.base);
    while limit < limits.ceiling {
        // Past the edge's own limit, a tile goes on only if the last rise freed one of its pixels.
        let freed_after = if limit >= limits.edge { before } else { 0 };
        (before, limit) = (limit, (limit * RISE).clamp(1, limits.ceiling));
        tasks.push(task(Task::Edges, limit, freed_after));
    }
    if has_extras {
        tasks.extend([Task::Choice, Task::Extras].map(|each| task(each, limits.edge, 0)));
    }
    tasks.reverse();
    tasks
}

/// The picture's tiles that meet a part of it, nearest that part's centre first.
pub(super) fn tiles(rect: Rect) -> Vec<Tile> {
    let starts = |start: u32, length: u32| (start / TILE * TILE..start + length).step_by(TILE as usize);
    let row = |y| starts(rect.x, rect.width).map(move |x| Tile { corner: [x, y], ..Tile::zeroed() });
    let mut tiles: Vec<Tile> = starts(rect.y, rect.height).flat_map(row).collect();
    let along = |corner: u32, start: u32, length: u32| (2 * corner + TILE).abs_diff(2 * start + length).pow(2);
    tiles.sort_unstable_by_key(|&Tile { corner: [x, y], .. }| {
        along(x, rect.x, rect.width) + along(y, rect.y, rect.height)
    });
    tiles
}
