import { afterEach, expect, test, vi } from 'vitest'
import { garbageWatch } from '../src/garbage.js'
import { collectGarbage, MIB } from '../src/memory.js'

afterEach(() => vi.restoreAllMocks())

/** By how much the heap grows at most, while 24 MiB of garbage are made that outlive the nursery. */
function growthWith(look) {
  collectGarbage()
  const start = process.memoryUsage().heapUsed
  let most = 0
  for (let step = 0; step < 24; step++) {
    const numbers = new Array(MIB / 8).fill(step + 0.5)
    globalThis.kept = numbers
    look()
    most = Math.max(most, process.memoryUsage().heapUsed - start)
  }
  return most / MIB
}

test('a watch keeps the garbage of long work to a few MiB', () => {
  let nowMs = 0
  vi.spyOn(performance, 'now').mockImplementation(() => nowMs)
  const watch = garbageWatch()
  const growth = growthWith(() => {
    nowMs += 1000
    watch()
  })
  // V8 alone lets it reach 15 MiB.
  expect(growth).toBeLessThan(9)
})
