//! The shaders' structs as Rust sees them.

use bytemuck::{Pod, Zeroable};
use fractalwonder_core::Samples;

/// The most colours in an x-ray's legend.
pub(super) const LEGEND: usize = 5;
/// The sizes of the structs that only shaders look into.
pub(super) const LANE_BYTES: u64 = 88;
pub(super) const NOTES_BYTES: u64 = 104;

/// Each struct's name and size, and its fields' names and offsets.
#[cfg(test)]
pub(super) type Layouts = &'static [(&'static str, usize, &'static [(&'static str, usize)])];

/// Declares a struct whose fields are described where the shader declares its twin.
macro_rules! twins {
    ($($(#[$only:meta])? struct $name:ident { $($field:ident: $type:ty,)+ })+) => {
        $(
            $(#[$only])?
            #[derive(Clone, Copy, Pod, Zeroable)]
            #[repr(C)]
            pub(super) struct $name { $(pub $field: $type,)+ }
        )+

        #[cfg(test)]
        pub(super) const LAYOUTS: $crate::gpu::twins::Layouts =
            &[$((stringify!($name), size_of::<$name>(), &[$((stringify!($field), std::mem::offset_of!($name, $field))),+])),+];
    };
}

pub(super) use twins;

twins! {
    struct Frame {
        size: [u32; 2],
        origin: [u32; 2],
        inner: [u32; 4],
        thresholds: [f32; 2],
        adaptive: u32,
        grid_size: u32,
        grid: [[f32; 4]; Samples::MAX as usize],
    }
    struct Paint {
        direction: [f32; 4],
        halfway: [f32; 4],
        flat_colour: [f32; 4],
        legend: [[f32; 4]; LEGEND],
        floor: [u32; 2],
        distance_floor: f32,
        per_unit: f32,
        offset: f32,
        entries: u32,
        log_height: f32,
        log_thickness: f32,
        line: f32,
        outline: f32,
        rise: f32,
        ambient: f32,
        diffuse: f32,
        specular: f32,
        shininess: f32,
        metal: f32,
        corner_weight: f32,
        colouring: u32,
        interior: u32,
        slope: u32,
        x_ray: u32,
        edge_smoothing: u32,
        steps: u32,
        markers: u32,
        dither: u32,
        survey_spacing: u32,
        spare: [u32; 2],
    }
    struct Room {
        used: u32,
        most: u32,
    }
    struct Legacy {
        shift: [u32; 2],
        ceiling: f32,
        edge: f32,
        keeps_escaped: u32,
        keeps_interior: u32,
        keeps_extras: u32,
        spare: u32,
    }
    struct Stage {
        task: u32,
        limit: u32,
        spacing: u32,
        coarser: u32,
        freed_after: u32,
        base: u32,
        steps: u32,
        spare: u32,
    }
    struct Tally {
        taken: u32,
        listed: u32,
        busy: u32,
    }
    struct Tile {
        corner: [u32; 2],
        latest: u32,
        spare: u32,
    }
    struct Course {
        centre: [f32; 2],
        julia: [f32; 2],
        step: [f32; 2],
        drift: [f32; 2],
        slope: [f32; 2],
        skipped: u32,
        is_julia: u32,
        has_distance: u32,
        first_end: u32,
        critical: [u32; 2],
        middle: [f32; 2],
        start_sum: [f32; 2],
        start_value: f32,
        start_whole: u32,
        warp_same: [f32; 2],
        warp_mirrored: [f32; 2],
        trap_centre: [f32; 2],
        trap_turn: [f32; 2],
        trap_shape: u32,
        trap_fade: f32,
        trap_growth: f32,
        bailout: f32,
    }
    #[cfg(any(test, target_arch = "wasm32"))]
    struct Placement {
        scale: [f32; 2],
        shift: [f32; 2],
        backdrop: u32,
        spare: u32,
    }
}
