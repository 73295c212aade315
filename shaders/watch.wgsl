// What follows every point of an orbit: a statistic, or the sum of derivatives. The twin of kernel/watched.rs.

struct Watch {
    // The sum of derivatives a pixel, and what it was a step earlier.
    sum: vec2f,
    before: vec2f,
    // A trap's faded squared distance; or the exponential sum, whose whole part is kept apart so that
    // its fraction stays sharp.
    value: f32,
    whole: u32,
}

var<private> watch: Watch;

fn trap_norm(z: vec2f) -> f32 {
    let offset = abs(times(z - course.trap_centre, course.trap_turn));
    if course.trap_shape == TRAP_POINT {
        return dot(offset, offset);
    }
    let sorted = select(offset, offset.yx, course.trap_shape == TRAP_CROSS && offset.y > offset.x);
    let apart = vec2f(max(sorted.x - TRAP_ARM, 0.0), sorted.y);
    return dot(apart, apart);
}

fn observe(lane: ptr<function, Lane>) {
    // Under a derivative bailout a point's square may overflow.
    let z = clamp((*lane).z, vec2f(-1e6), vec2f(1e6));
    if STATISTIC == STATISTIC_EXPONENTIAL {
        watch.value += exp(-length(z));
    }
    if STATISTIC == STATISTIC_TRAP {
        let norm = clamp(trap_norm(z), TRAP_NEAREST * TRAP_NEAREST, TRAP_FARTHEST * TRAP_FARTHEST);
        watch.value = min(watch.value * course.trap_growth, norm);
    }
    if BAILS_OUT {
        watch.before = watch.sum;
        watch.sum += (*lane).dz * (*lane).unit;
    }
}

fn carry() {
    if STATISTIC == STATISTIC_EXPONENTIAL {
        watch.whole += u32(watch.value);
        watch.value = fract(watch.value);
    }
}

// The share of the last step, in the logarithm, that took the sum past the threshold.
fn share_of_last_step() -> f32 {
    let before = select(-996.0, log2(max(magnitude(watch.before), 1e-37)), extent(watch.before) > 0.0);
    let rise = log2(max(magnitude(watch.sum), 1e-37)) - before;
    return saturate((log2(course.bailout) - before) / select(rise, 1e-9, rise == 0.0));
}

// The tracked value of an orbit whose smooth count is `rest` more than its steps.
fn statistic(rest: f32) -> vec2u {
    if STATISTIC == STATISTIC_TRAP {
        return to_fixed(0u, -course.trap_fade * rest - 0.5 * log2(watch.value));
    }
    return to_fixed(watch.whole, watch.value);
}
