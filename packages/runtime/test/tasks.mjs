import { threadId } from 'node:worker_threads'
import { InputError } from '@graphmill/runtime'
import { File, ReadBatch, StagedFile } from '@graphmill/runtime/internal'

export const identify = (thread) => thread.gather(threadId)

export function lockstep(thread, rounds) {
  const cells = thread.allocate(Int32Array, thread.count)
  let stale = 0
  for (let round = 1; round <= rounds; round++) {
    cells[thread.index] = round
    thread.barrier()
    stale += cells.filter((cell) => cell !== round).length
    thread.barrier()
  }
  return thread.sum(stale)
}

export function reduce(thread) {
  const lanes = Float64Array.of(1, thread.index, 0.5)
  const mine = thread.index + 1
  thread.sumEach(lanes)
  return thread.gather({
    sum: thread.sum(mine),
    min: thread.min(mine),
    max: thread.max(mine),
    all: thread.gatherNumbers(mine),
    lanes: [...lanes],
  })
}

export function countVisits(thread, { visits, grain }) {
  for (let pass = 0; pass < 3; pass++) {
    thread.forEachRange(visits.length, grain, (start, end) => {
      for (let i = start; i < end; i++) visits[i]++
    })
  }
}

/** The first chunk lasts until the other threads have done all the rest. */
export function outlastHeavyChunk(thread, chunks) {
  const done = thread.allocate(Int32Array, 1)
  thread.forEachChunk(chunks, (chunk) => {
    while (chunk === 0 && Atomics.load(done, 0) < chunks - 1) thread.throwIfStopped()
    Atomics.add(done, 0, 1)
  })
  return done[0]
}

export function misbehave(thread, how) {
  thread.barrier()
  if (thread.index === thread.count - 1) {
    if (how === 'typed') throw new InputError('line 3 is bad')
    if (how === 'plain') throw new TypeError('oops')
    if (how === 'exit') process.exit(3)
    if (how === 'return') return
  }
  for (;;) thread.barrier()
}

export function forever(thread, cooperative) {
  thread.progress('looping', 1, 2)
  for (;;) if (cooperative) thread.barrier()
}

export function writeForEver(thread, path) {
  new StagedFile(`${path}-${thread.index}`).file.write(new Uint8Array(1), 0)
  thread.barrier()
  forever(thread, false)
}

export const lengthOf = (_thread, array) => ({ length: array.length, array })

export function readAhead(thread, { queue, into, path, descriptor, position, waits }) {
  if (!thread.isLeader) return undefined
  const batch = new ReadBatch(thread, queue, 0)
  batch.start({ file: new File(path, descriptor), into, position })
  while (waits && Atomics.load(into, into.length - 1) === 0) thread.throwIfStopped()
  batch.complete()
  return batch.bytesAhead
}
