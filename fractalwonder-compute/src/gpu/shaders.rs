//! The shaders' source, with the constants they share with Rust, and their structs as Rust sees them.

use bytemuck::{Pod, Zeroable};
use fractalwonder_core::colour::Shading;

use super::packed::{COUNT_BIAS, DISTANCE_BIAS, DISTANCE_STEPS, UNESCAPED, UNKNOWN};
use crate::kernel::ESCAPE_RADIUS;
use crate::picture::TILE;

pub(super) const WORKGROUP: u32 = 64;
pub(super) const LANE_BYTES: u64 = 80;

macro_rules! files {
    ($($name:literal),+) => { concat!($(include_str!(concat!("../../../shaders/", $name, ".wgsl"))),+) };
}

pub(super) const PLAIN: &str = files!("common", "sweep", "plain");
pub(super) const PERTURB: &str = files!("common", "sweep", "perturb");
pub(super) const COLOUR: &str = files!("common", "colour");
#[cfg(any(test, target_arch = "wasm32"))]
pub(super) const COMPOSITE: &str = files!("common", "composite");

pub(super) fn with_constants(source: &str) -> String {
    let whole = [
        ("TILE", TILE),
        ("WORKGROUP", WORKGROUP),
        ("RING", Shading::RING as u32),
        ("UNKNOWN", UNKNOWN),
        ("UNESCAPED", UNESCAPED),
        ("COUNT_BIAS", COUNT_BIAS),
    ];
    let real = [
        ("DISTANCE_BIAS", DISTANCE_BIAS),
        ("DISTANCE_STEPS", DISTANCE_STEPS),
        ("DETAILED", 1.5),
        ("ESCAPE_RADIUS", ESCAPE_RADIUS as f32),
    ];
    let whole = whole.map(|(name, value)| format!("const {name}: u32 = {value};\n"));
    let real = real.map(|(name, value)| format!("const {name}: f32 = {value:?};\n"));
    whole.concat() + &real.concat() + source
}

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
        const LAYOUTS: &[(&str, usize, &[(&str, usize)])] =
            &[$((stringify!($name), size_of::<$name>(), &[$((stringify!($field), std::mem::offset_of!($name, $field))),+])),+];
    };
}

twins! {
    struct Course {
        centre: [f32; 2],
        julia: [f32; 2],
        drift: [f32; 2],
        slope: [f32; 2],
        skipped: u32,
        limit: u32,
        is_julia: u32,
        first_end: u32,
        critical: [u32; 2],
        middle: [f32; 2],
    }
    struct Stage {
        known: [u32; 4],
        steps: u32,
        samples: u32,
        adaptive: u32,
        spare: u32,
    }
    struct Block {
        corner: [u32; 2],
        within: [f32; 2],
        spacing: u32,
        coarser: u32,
        layer: u32,
        spare: u32,
    }
    struct Tally {
        taken: u32,
        started: u32,
        busy: u32,
    }
    struct Paint {
        floor: [u32; 2],
        per_count: f32,
        turns: f32,
        line: f32,
        survey_spacing: u32,
        extra_count: u32,
        adaptive: u32,
    }
    #[cfg(any(test, target_arch = "wasm32"))]
    struct Placement {
        scale: [f32; 2],
        shift: [f32; 2],
        backdrop: u32,
        spare: u32,
    }
}

#[cfg(test)]
mod tests {
    use wgpu::naga::valid::{Capabilities, ValidationFlags, Validator};
    use wgpu::naga::{self, TypeInner};

    use super::*;

    #[test]
    fn the_shaders_are_valid_and_lay_their_structs_out_as_rust_does() {
        let mut structs = Vec::new();
        for source in [PLAIN, PERTURB, COLOUR, COMPOSITE].map(with_constants) {
            let module = naga::front::wgsl::parse_str(&source)
                .unwrap_or_else(|error| panic!("{}", error.emit_to_string(&source)));
            Validator::new(ValidationFlags::all(), Capabilities::default()).validate(&module).unwrap();
            for (_, declared) in module.types.iter() {
                if let TypeInner::Struct { members, span } = &declared.inner {
                    let fields: Vec<_> =
                        members.iter().map(|field| (field.name.clone().unwrap(), field.offset as usize)).collect();
                    structs.push((declared.name.clone().unwrap(), *span as usize, fields));
                }
            }
        }
        for &(name, size, fields) in LAYOUTS {
            let fields = fields.iter().map(|&(field, offset)| (field.to_owned(), offset)).collect();
            assert!(structs.contains(&(name.to_owned(), size, fields)), "{name}");
        }
        assert!(structs.iter().any(|(name, size, _)| name == "Lane" && *size as u64 == LANE_BYTES));
    }
}
