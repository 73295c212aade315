// Iterates a list of samples, a few steps each dispatch.
//
// A fixed number of lanes keep their orbits in a buffer between dispatches, and one that finishes
// takes the next sample from a counter. So a dispatch is equally short whatever the limit, and a slow
// pixel holds up no other. plain.wgsl or perturb.wgsl supplies `begin` and `advance`.

const BURST: u32 = 32;

struct Course {
    // The view's centre and the Julia constant, for plain orbits.
    centre: vec2f,
    julia: vec2f,
    // The constant's change per pixel: zero for a Julia set.
    drift: vec2f,
    // The orbit's change per pixel after `skipped` iterations, where lanes start.
    slope: vec2f,
    skipped: u32,
    limit: u32,
    is_julia: u32,
    // In `orbit`: where the first reference ends, and where the orbit of 0 starts and ends.
    first_end: u32,
    critical: vec2u,
    // The picture's centre, from the field's top left corner.
    middle: vec2f,
}

struct Stage {
    // Pixels from xy up to zw are inherited.
    known: vec4u,
    steps: u32,
    samples: u32,
    // Whether only pixels with detail are sampled.
    adaptive: u32,
    spare: u32,
}

// TILE by TILE samples, `spacing` pixels apart, less those that a pass of spacing `coarser` has done.
struct Block {
    corner: vec2u,
    within: vec2f,
    spacing: u32,
    coarser: u32,
    layer: u32,
    spare: u32,
}

struct Lane {
    z: vec2f,
    dz: vec2f,
    c: vec2f,
    // The reference's point at `index`, and the offset from it. That and `dz` are in units of `unit`.
    reference: vec2f,
    d: vec2f,
    // For finding cycles: the place returned to, and the first and second derivatives since.
    anchor: vec2f,
    anchor_size: f32,
    stretch: f32,
    curvature: f32,
    unit: f32,
    index: u32,
    count: u32,
    // 1 + the sample's number, or 0 for an idle lane.
    sample: u32,
    spare: u32,
}

struct Tally {
    taken: atomic<u32>,
    started: atomic<u32>,
    busy: atomic<u32>,
}

@group(0) @binding(0) var<uniform> given: Course;
@group(0) @binding(1) var<uniform> stage: Stage;
@group(0) @binding(2) var<storage> orbit: array<vec2f>;
@group(0) @binding(3) var<storage> blocks: array<Block>;
@group(0) @binding(4) var<storage, read_write> lanes: array<Lane>;
@group(0) @binding(5) var<storage, read_write> tally: Tally;
@group(0) @binding(6) var results: texture_storage_2d_array<rg32uint, write>;
@group(0) @binding(7) var centres: texture_2d_array<u32>;

// A copy of `given`, since some drivers would load a uniform again at every step.
var<private> course: Course;

fn pixel_of(sample: u32) -> vec2u {
    let block = blocks[sample / (TILE * TILE)];
    return block.corner + vec2u(sample % TILE, sample / TILE % TILE) * block.spacing;
}

fn centre_at(pixel: vec2i) -> vec2u {
    return textureLoad(centres, clamp(pixel, vec2i(0), vec2i(textureDimensions(centres)) - 1), 0, 0).xy;
}

// The twin of Tile::has_detail.
fn has_detail(pixel: vec2i) -> bool {
    let centre = centre_at(pixel);
    if has_escaped(centre) {
        return log_distance_of(centre) < DETAILED;
    }
    let beside = max(centre_at(pixel - vec2i(1, 0)), centre_at(pixel + vec2i(1, 0)));
    return has_escaped(max(beside, max(centre_at(pixel - vec2i(0, 1)), centre_at(pixel + vec2i(0, 1)))));
}

// The lane for a sample, which is idle if the sample is not wanted.
fn take(sample: u32) -> Lane {
    let block = blocks[sample / (TILE * TILE)];
    let pixel = pixel_of(sample);
    let inherited = all(pixel >= stage.known.xy) && all(pixel < stage.known.zw);
    let done = block.coarser != 0u && ((pixel.x | pixel.y) & (block.coarser - 1u)) == 0u;
    if any(pixel >= textureDimensions(results)) || inherited || done || (stage.adaptive != 0u && !has_detail(vec2i(pixel))) {
        return Lane();
    }
    var lane = begin((vec2f(pixel) - course.middle + block.within) * vec2f(1.0, -1.0));
    lane.count = course.skipped;
    lane.stretch = 1.0;
    lane.sample = sample + 1u;
    return lane;
}

// The magnitude, by way of a square that would otherwise underflow.
fn size_of(z: vec2f) -> f32 {
    return max(length(z * 0x1p40f) * 0x1p-40f, 1e-31);
}

// Whether the orbit is sure to be on an attracting cycle: it has come back so near, for how much the
// map contracts and how little it bends, that a disc round the anchor is mapped into itself. Unlike a
// fixed tolerance, this cannot mistake a slow passage for a cycle.
fn is_attracted(lane: ptr<function, Lane>) -> bool {
    let size = size_of((*lane).z);
    let gap = 1.5 * extent((*lane).z - (*lane).anchor) + 3e-7 * extent((*lane).z);
    let room = max(1.0 - (*lane).stretch, 0.0);
    let attracted = gap * (*lane).curvature < 0.05 * room * room;
    // The map bends least as seen from the cycle's closest pass by 0.
    if size < (*lane).anchor_size || ((*lane).count & ((*lane).count - 1u)) == 0u || (*lane).anchor_size == 0.0 {
        (*lane).anchor = (*lane).z;
        (*lane).anchor_size = size;
        (*lane).stretch = 1.0;
        (*lane).curvature = 0.0;
    }
    (*lane).curvature = min((*lane).curvature + min((*lane).stretch, 1e33 * size) / size, 1e33);
    (*lane).stretch = min((*lane).stretch * 2.0 * size, 1e33);
    return attracted;
}

fn escaped_sample(lane: Lane) -> vec2u {
    let log_z = 0.5 * log2(max(dot(lane.z, lane.z), 2.0));
    let log_ln_z = log2(log_z * 0.69314718);
    let size = max(extent(lane.dz), 1e-37);
    let log_dz = log2(size) + log2(max(length(lane.dz / size), 1.0)) + log2(lane.unit);
    return pack_sample(lane.count, 1.0 - log_ln_z, 1.0 + log_z + log_ln_z - log_dz);
}

fn is_outside(z: vec2f) -> bool {
    return dot(z, z) > ESCAPE_RADIUS * ESCAPE_RADIUS;
}

// Up to BURST steps in a loop that does nothing else, since lanes that branch apart wait for each
// other. True if the orbit has ended.
fn burst(lane: ptr<function, Lane>) -> bool {
    for (var step = 0u; step < BURST; step++) {
        if is_outside((*lane).z) || (*lane).count >= course.limit || is_attracted(lane) {
            return true;
        }
        advance(lane);
        (*lane).count++;
        // Infinities are not to be relied on. So steep a derivative is no distance at all anyway.
        (*lane).dz *= select(1.0, 1e-3, extent((*lane).dz) > 1e21);
    }
    return false;
}

@compute @workgroup_size(WORKGROUP)
fn sweep(@builtin(global_invocation_id) id: vec3u) {
    course = given;
    var lane = lanes[id.x];
    var started = 0u;
    for (var step = 0u; step < stage.steps; step += BURST) {
        if lane.sample == 0u {
            let sample = atomicAdd(&tally.taken, 1u);
            if sample >= stage.samples {
                atomicMin(&tally.taken, stage.samples);
                break;
            }
            lane = take(sample);
            started += min(lane.sample, 1u);
        }
        if lane.sample != 0u && burst(&lane) {
            let sample = lane.sample - 1u;
            let result = select(vec2u(UNESCAPED, 0u), escaped_sample(lane), is_outside(lane.z));
            textureStore(results, pixel_of(sample), blocks[sample / (TILE * TILE)].layer, vec4u(result, 0u, 0u));
            lane.sample = 0u;
        }
    }
    lanes[id.x] = lane;
    if started != 0u {
        atomicAdd(&tally.started, started);
    }
    if lane.sample != 0u {
        atomicAdd(&tally.busy, 1u);
    }
}
