/** The entry of an array of 4-byte numbers. @inline */
export function word(array: u32, index: u32): u32 {
  return load<u32>(array + 4 * index)
}

/** Likewise. @inline */
export function setWord(array: u32, index: u32, value: u32): void {
  store<u32>(array + 4 * index, value)
}

/** Where a list starts among the targets. @inline */
export function listStart(offsets: u32, targets: u32, vertex: u32): u32 {
  return targets + 4 * load<u32>(offsets + 4 * vertex)
}

/** Where it ends. @inline */
export function listEnd(offsets: u32, targets: u32, vertex: u32): u32 {
  return targets + 4 * load<u32>(offsets + 4 * vertex, 4)
}

/** Of a vertex. @inline */
export function degreeOf(offsets: u32, vertex: u32): u32 {
  return load<u32>(offsets + 4 * vertex, 4) - load<u32>(offsets + 4 * vertex)
}
