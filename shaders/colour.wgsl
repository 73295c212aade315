// Colours a field of samples. The twin of core's Painter and Tone, and of Tile::colour.

struct Paint {
    // The count that the palette starts at, packed.
    floor: vec2u,
    per_count: f32,
    turns: f32,
    line: f32,
    survey_spacing: u32,
    extra_count: u32,
    adaptive: u32,
}

@group(0) @binding(0) var<uniform> paint: Paint;
@group(0) @binding(1) var centres: texture_2d_array<u32>;
@group(0) @binding(2) var extras: texture_2d_array<u32>;
@group(0) @binding(3) var survey: texture_2d_array<u32>;
@group(0) @binding(4) var<uniform> ring: array<vec4f, RING>;

fn position(sample: vec2u) -> f32 {
    let count = f32(i32(sample.x - paint.floor.x)) + (fraction_of(sample) - fraction_of(paint.floor));
    let above = count * paint.per_count;
    let turns = sign(above) * log(abs(above) + sqrt(above * above + 1.0)) * paint.turns;
    let past = max(turns - 0.45, 0.0);
    return 0.02 + turns - 0.6 * past * past / (past + 0.15);
}

fn shade(log_distance: f32) -> f32 {
    let under = paint.line - log_distance;
    return 1.0 - 0.82 * smoothstep(0.0, 6.0, under) + 0.5 * smoothstep(8.0, 24.0, under);
}

// In linear light.
fn colour(sample: vec2u) -> vec3f {
    if !has_escaped(sample) {
        return vec3f(0.0);
    }
    let at = fract(position(sample)) * f32(RING);
    let blend = mix(ring[u32(at) % RING].rgb, ring[(u32(at) + 1u) % RING].rgb, fract(at));
    return blend * shade(log_distance_of(sample));
}

fn encode(light: vec3f) -> vec3f {
    return select(1.055 * pow(max(light, vec3f(1e-9)), vec3f(1.0 / 2.4)) - 0.055, 12.92 * light, light <= vec3f(0.0031308));
}

// The pixel's own centre, or failing that the nearest coarse sample above and to its left.
fn best_centre(pixel: vec2u) -> vec2u {
    for (var spacing = 1u; spacing < paint.survey_spacing; spacing *= 2u) {
        let sample = textureLoad(centres, pixel / spacing * spacing, 0, 0).xy;
        if sample.x != UNKNOWN {
            return sample;
        }
    }
    return textureLoad(survey, pixel / paint.survey_spacing, 0, 0).xy;
}

@vertex
fn vertex(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    return cover(corner);
}

@fragment
fn fragment(@builtin(position) at: vec4f) -> @location(0) vec4f {
    let pixel = vec2u(at.xy);
    let centre = colour(best_centre(pixel));
    var sum = centre * f32(paint.adaptive);
    for (var layer = 0u; layer < paint.extra_count; layer++) {
        let sample = textureLoad(extras, pixel, layer, 0).xy;
        if sample.x == UNKNOWN {
            return vec4f(encode(centre), 1.0);
        }
        sum += colour(sample);
    }
    return vec4f(encode(select(sum / f32(max(paint.extra_count + paint.adaptive, 1u)), centre, paint.extra_count == 0u)), 1.0);
}
