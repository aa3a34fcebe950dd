import { expect, test } from 'vitest'
import { MpiTransport } from '../../src/mpi/mpi-transport.js'

/** Rank 0 of two, whose peer sends back whatever it gets. */
function mirror() {
  const sent = []
  const awaited = []
  const lengths = []
  return {
    lengths,
    mpiRank: 0,
    size: 2,
    send(bytes) {
      sent.push(bytes)
      lengths.push(bytes.length)
    },
    receive: (bytes) => awaited.push(bytes),
    isDone() {
      while (sent.length > 0 && awaited.length > 0) awaited.shift().set(sent.shift())
      return true
    },
  }
}

test.each([0, 511, 512, 1536, 1537, 50_000])('%i numbers arrive whole, in pieces', (length) => {
  const mpi = mirror()
  const numbers = Float64Array.from({ length }, (_, i) => i / 3)
  const [, view] = new MpiTransport(mpi, 8192).exchange([[], [numbers]])
  expect(new Float64Array(view.buffer, view.byteOffset, view.byteLength / 8)).toEqual(numbers)
  expect(Math.max(...mpi.lengths)).toBeLessThanOrEqual(8192)
})
