// Gives out room in the pool of extra samples.

struct Room {
    used: atomic<u32>,
    most: u32,
}

@group(0) @binding(7) var<storage, read_write> room: Room;

// A new group, or `otherwise` if the pool is full.
fn allot(sampling: u32, otherwise: u32) -> u32 {
    let start = atomicAdd(&room.used, count_of(sampling));
    if start + count_of(sampling) > room.most {
        atomicMin(&room.used, room.most);
        return otherwise;
    }
    return to_group(start, sampling);
}
