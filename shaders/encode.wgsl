// From linear light to bytes. The twin of core's colour/encode.rs.

// Rounds to a level here, since a device may round a target's values as it likes.
fn encode(unbounded: vec3f, pixel: vec2u, is_dithered: bool) -> vec3f {
    let light = saturate(unbounded);
    let curved = 1.055 * pow(max(light, vec3f(1e-9)), vec3f(1.0 / 2.4)) - 0.055;
    let level = 255.0 * select(curved, 12.92 * light, light <= vec3f(0.0031308));
    let noise = f32(bitcast<i32>(pixel.x * DITHER_X + pixel.y * DITHER_Y)) * (0.96 * 0x1p-32f);
    return floor(level + 0.5 + noise * f32(is_dithered)) / 255.0;
}
