// z -> z^2 + c in f32, for views whose pixels f32 tells apart with room to spare.

fn in_bulbs(c: vec2f) -> bool {
    let from_cusp = c - vec2f(0.25, 0.0);
    let q = dot(from_cusp, from_cusp);
    return q * (q + from_cusp.x) < 0.25 * c.y * c.y || distance(c, vec2f(-1.0, 0.0)) < 0.25;
}

// `offset` is in pixels from the view's centre.
fn begin(offset: vec2f) -> Lane {
    var lane = Lane();
    lane.unit = 1.0;
    lane.dz = course.slope;
    if course.is_julia != 0u {
        lane.z = course.centre + times(offset, course.slope);
        lane.c = course.julia;
    } else {
        // A constant in a bulb is swapped for 0, whose cycle is found in one step.
        let c = course.centre + times(offset, course.drift);
        lane.c = select(c, vec2f(0.0), in_bulbs(c));
    }
    return lane;
}

fn advance(lane: ptr<function, Lane>) {
    (*lane).dz = 2.0 * times((*lane).z, (*lane).dz) + course.drift;
    (*lane).z = times((*lane).z, (*lane).z) + (*lane).c;
}
