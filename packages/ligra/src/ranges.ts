/** Few enough that every thread can add up one partial sum for each. */
export const MAX_CHUNKS = 2048

/** Where ranges of about equally many vertices and edges start, at multiples of 32, and where the last one ends. */
export function balancedRanges(
  lists: { offsets: Uint32Array }[],
  vertices: number,
  leastWork: number,
): Uint32Array {
  const [{ offsets }, other] = lists
  const workBefore = (vertex: number) =>
    vertex + offsets[vertex] + (other ? other.offsets[vertex] : 0)
  const step = Math.max(leastWork, workBefore(vertices) / (MAX_CHUNKS - 2))
  const starts = [0]
  for (let start = 0; start < vertices; starts.push(start)) {
    const goal = workBefore(start) + step
    let low = start / 32 + 1
    for (let high = Math.ceil(vertices / 32); low < high; ) {
      const middle = (low + high) >>> 1
      if (workBefore(middle * 32) < goal) low = middle + 1
      else high = middle
    }
    start = Math.min(vertices, low * 32)
  }
  return Uint32Array.from(starts)
}
