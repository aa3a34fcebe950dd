// What every step on a worker has at hand, and how it learns about other workers' vertices.

import type { Progress } from '@graphmill/runtime'
import type { Network } from '../transport/network.js'
import { concatPart, groupBy, rowsAt } from './growing.js'

export interface WorkerEnv {
  network: Network
  /** The worker that has a rank. */
  ownerOf(rank: number): number
  /** Reports progress, and throws if the run is over. */
  tick(progress: Progress): void
  /** After a step that allocates much: frees its garbage, and throws if the memory cap is passed. */
  checkMemory(comingBytes?: number): void
}

/** Collective. For each rank, what its owner answers. */
export function askOwners(
  { network, ownerOf }: WorkerEnv,
  ranks: Uint32Array,
  answer: (rank: number, asker: number) => number,
): Float64Array {
  const { order, starts } = groupBy(ranks.length, network.workers, (i) => ownerOf(ranks[i]))
  const asked = order.map((i) => ranks[i])
  const questions = network.exchange((peer) => [asked.subarray(starts[peer], starts[peer + 1])])
  const replies = questions.map(([each], asker) =>
    new Float64Array(each.length).map((_, i) => answer(each[i], asker)),
  )
  const answers = new Float64Array(ranks.length)
  for (const [peer, [each]] of network.exchange((asker) => [replies[asker]]).entries())
    for (let i = 0; i < each.length; i++) answers[order[starts[peer] + i]] = each[i]
  return answers
}

/** Collective. For some vertices, by rank and index: what each one's owner has in its `values`. */
export function valuesAtOwners(
  { network, ownerOf }: WorkerEnv,
  ranks: Uint32Array,
  indices: Uint32Array,
  values: Uint32Array,
): Uint32Array {
  const { order, starts } = groupBy(ranks.length, network.workers, (i) => ownerOf(ranks[i]))
  const asked = order.map((i) => indices[i])
  const replies = network
    .exchange((peer) => [asked.subarray(starts[peer], starts[peer + 1])])
    .map(([each]) => each.map((index) => values[index]))
  for (const [peer, [each]] of network.exchange((asker) => [replies[asker]]).entries())
    for (let i = 0; i < each.length; i++) asked[order[starts[peer] + i]] = each[i]
  return asked
}

/** Collective. Sends each rank to its owner, with `width` numbers. Returns copies, in order of the senders. */
export function tellOwners(
  { network, ownerOf }: WorkerEnv,
  ranks: Uint32Array,
  numbers: Float64Array = new Float64Array(0),
  width = 0,
) {
  const { order, starts } = groupBy(ranks.length, network.workers, (i) => ownerOf(ranks[i]))
  const batches = network.exchange((peer) => {
    const part = order.subarray(starts[peer], starts[peer + 1])
    return [part.map((i) => ranks[i]), rowsAt(numbers, width, part)]
  })
  return {
    ranks: concatPart(Uint32Array, batches, 0),
    numbers: concatPart(Float64Array, batches, 1),
  }
}
