// What every stage shares. Constants in capitals that are not defined here come from Rust.

fn times(a: vec2f, b: vec2f) -> vec2f {
    return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

// A magnitude that cannot underflow, at most 1.42 times too small.
fn extent(z: vec2f) -> f32 {
    return max(abs(z.x), abs(z.y));
}

// A sample is two words, as gpu/packed.rs lays them out.
fn pack_sample(whole: u32, rest: f32, log_distance: f32) -> vec2u {
    let count = rest + f32(COUNT_BIAS);
    let distance = clamp((log_distance + DISTANCE_BIAS) * DISTANCE_STEPS + 0.5, 0.0, 65535.0);
    return vec2u(whole + u32(count), (u32(fract(count) * 65536.0) << 16u) | u32(distance));
}

fn has_escaped(sample: vec2u) -> bool {
    return sample.x > UNESCAPED;
}

fn fraction_of(sample: vec2u) -> f32 {
    return f32(sample.y >> 16u) / 65536.0;
}

fn log_distance_of(sample: vec2u) -> f32 {
    return f32(sample.y & 0xffffu) / DISTANCE_STEPS - DISTANCE_BIAS;
}

// One triangle that covers the target.
fn cover(corner: u32) -> vec4f {
    return vec4f(vec2f(vec2u(corner & 1u, corner >> 1u)) * 4.0 - 1.0, 0.0, 1.0);
}
