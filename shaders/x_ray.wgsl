// The overlay that shows how each pixel was obtained. The twin of core's XRay.

// Where in the legend a pixel falls; negative if it is not marked.
fn legend_place(centre: Sample, sampling: u32, pixel: vec2u) -> f32 {
    switch paint.x_ray {
        case X_RAY_GLITCHES: {
            return f32(centre.marks >> 31u) - 1.0;
        }
        case X_RAY_REBASES: {
            return max(log2(f32(extractBits(centre.marks, 16u, 8u) + 1u)) / 2.0, 0.0);
        }
        case X_RAY_SKIPPED: {
            return f32(extractBits(centre.marks, 24u, 7u)) / 25.0;
        }
        case X_RAY_INTERIOR: {
            return select(f32(centre.count.x != ATTRACTED), -1.0, has_escaped(centre.count));
        }
        case X_RAY_SAMPLES: {
            return f32(sampling);
        }
        default: {
            return f32(any(pixel % TILE == vec2u(0u))) - 1.0;
        }
    }
}

fn overlay(light: vec3f, place: f32) -> vec3f {
    let grey = vec3f(min(dot(light, vec3f(0.25, 0.65, 0.1)), 1.0) * X_RAY_DIM);
    if place < 0.0 {
        return grey;
    }
    let entries = min(u32(place) + vec2u(0u, 1u), vec2u(LEGEND - 1u));
    return mix(grey, mix(paint.legend[entries.x].rgb, paint.legend[entries.y].rgb, fract(place)), X_RAY_COVER);
}
