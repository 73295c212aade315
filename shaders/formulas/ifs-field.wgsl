// A field in the plane. Its value is a density, which also picks its colour.

fn formula(point: vec3f) -> Probe {
    let offset = vec3f(parameters.field_x, parameters.field_y, parameters.field_z);
    var p = point;
    var last = 0.0;
    var weight = 1.0;
    var sums = vec2f(0.0);
    for (var step = 0u; step < march.iterations; step++) {
        let size = max(dot(p, p), 1e-12);
        p = abs(p) / size + offset;
        sums += weight * vec2f(exp(-parameters.field_strength * pow(clamp(abs(size - last), 1e-9, 100.0), 2.3)), 1.0);
        last = size;
        weight *= exp(-parameters.decay);
    }
    let density = sums.x / sums.y;
    return Probe(density, max(3.2 * density - 0.4, 0.0));
}
