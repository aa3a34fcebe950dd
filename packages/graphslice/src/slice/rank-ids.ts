// Gives integer ids their ranks with a sample sort: each worker gets a range of the ids, and numbers it.

import { firstWhere } from '@graphmill/shard-format/internal'
import type { Network } from '../transport/network.js'
import { concat, concatPart, groupBy, rowsAt } from './growing.js'
import { NumberTable } from './number-table.js'

const SAMPLES_PER_WORKER = 256

export interface Ranking {
  /** For each id that was asked about: its rank, and its counts over all workers. */
  ranks: Uint32Array
  counts: Float64Array[]
  /** This worker's range of all ids, ascending, with their counts and the rank of the first. */
  range: { ids: Float64Array; counts: Float64Array[]; firstRank: number }
  vertices: number
}

/** Collective. `ids` are distinct on each worker. */
export function rankIds(network: Network, ids: Float64Array, counts: Float64Array[]): Ranking {
  const { workers, worker } = network
  const samples = new Float64Array(Math.min(ids.length, SAMPLES_PER_WORKER)).map(
    (_, i, all) => ids[Math.floor((i * ids.length) / all.length)],
  )
  const all = concat(Float64Array, network.exchange(() => [samples]).flat()).sort()
  const splitters = new Float64Array(workers - 1).map(
    (_, i) => all[Math.floor(((i + 1) * all.length) / workers)],
  )
  const ownerOf = (i: number) => firstWhere(workers - 1, (cut) => splitters[cut] > ids[i])
  const { order, starts } = groupBy(ids.length, workers, ownerOf)
  const asked = network.exchange((peer) => {
    const part = order.subarray(starts[peer], starts[peer + 1])
    return [ids, ...counts].map((column) => rowsAt(column, 1, part))
  })

  const sorted = concatPart(Float64Array, asked, 0).sort()
  const range = sorted.filter((id, i) => i === 0 || id !== sorted[i - 1])
  const table = new NumberTable<Float64Array>(Float64Array, range)
  const totals = counts.map(() => new Float64Array(range.length))
  const positions = asked.map(([theirIds, ...theirCounts]) => {
    const found = new Uint32Array(theirIds.length).map((_, i) => table.find(theirIds[i]))
    for (const [column, sums] of totals.entries())
      for (let i = 0; i < found.length; i++) sums[found[i]] += theirCounts[column][i]
    return found
  })
  const sizes = network.numbers(range.length)
  const firstRank = sizes.slice(0, worker).reduce((sum, size) => sum + size, 0)
  const replies = network.exchange((peer) => [
    positions[peer].map((position) => firstRank + position),
    ...totals.map((sums) => rowsAt(sums, 1, positions[peer])),
  ])

  const answers = {
    ranks: new Uint32Array(ids.length),
    counts: counts.map(() => new Float64Array(ids.length)),
  }
  const columns = [answers.ranks, ...answers.counts]
  for (const [peer, reply] of replies.entries())
    for (const [column, values] of reply.entries())
      for (let i = 0; i < values.length; i++) columns[column][order[starts[peer] + i]] = values[i]
  return {
    ...answers,
    range: { ids: range, counts: totals, firstRank },
    vertices: sizes.reduce((sum, size) => sum + size),
  }
}
