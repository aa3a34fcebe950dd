// Leiden's fast local moving, in batches: all threads find the best community for each node of a
// batch, and the leader then makes those moves that still pay, in order.

import { Random } from '@graphmill/runtime/internal'
import { MOVED, type Network } from './network.js'

/** Few neighbours share so small a part of the nodes. */
const [BATCHES, MOST_PER_BATCH] = [128, 4096]
const MOST_PASSES = 32
/** A pass that adds less modularity than this is the last. */
const LEAST_GAIN = 1e-5
/** For progress: about the share of the remaining work that a pass leaves to the next ones. */
const LEFT_BY_PASS = 0.8
const GRAIN = 8
const STAYS = -1

/** Collective. */
export function moveNodes(network: Network, seed: number): void {
  const { graph, nodes, lists, strengths, chance, arrays } = network
  const { communities, totals, tally } = arrays
  const { order } = arrays.members
  const { thread } = graph
  const [wanted, isDue] = arrays.integers
  // What a node's edges weigh more in the community that it wants than in its own.
  const [advantages, sizes] = arrays.doubles
  const random = new Random(seed)

  function propose(node: number): void {
    const { sums, groups } = tally
    const own = communities[node]
    const pull = chance * strengths[node]
    network.weigh(node, communities)
    let best = sums[own] - pull * (totals[own] - strengths[node])
    let choice = STAYS
    for (let i = 0; i < tally.count; i++) {
      const score = sums[groups[i]] - pull * totals[groups[i]]
      if (score <= best || groups[i] === own) continue
      best = score
      choice = groups[i]
    }
    wanted[node] = choice
    advantages[node] = choice === STAYS ? 0 : sums[choice] - sums[own]
    isDue[node] = 0
    tally.clear()
  }

  /** Returns the gain. */
  function move(node: number): number {
    const from = communities[node]
    const to = wanted[node]
    if (to === STAYS) return 0
    const gain =
      advantages[node] - chance * strengths[node] * (totals[to] - totals[from] + strengths[node])
    if (gain <= 0 || sizes[to] === 0) {
      wanted[node] = STAYS
      isDue[node] = 1
      return 0
    }
    communities[node] = to
    totals[from] -= strengths[node]
    totals[to] += strengths[node]
    sizes[from]--
    sizes[to]++
    return gain
  }

  function wakeNeighbours(node: number): void {
    const { targets } = lists
    const own = communities[node]
    for (let end = lists.of(node), i = lists.start; i < end; i++)
      if (isDue[targets[i]] === 0 && communities[targets[i]] !== own) isDue[targets[i]] = 1
  }

  /** Lists the nodes that are due, in a random order. */
  function shuffleDue(): number {
    let count = 0
    for (let node = 0; node < nodes; node++) {
      if (isDue[node] === 0) continue
      const place = random.below(count + 1)
      order[count++] = order[place]
      order[place] = node
    }
    return count
  }

  thread.barrier()
  if (thread.isLeader) {
    for (const array of [totals, sizes]) array.fill(0, 0, nodes)
    for (let node = 0; node < nodes; node++) {
      totals[communities[node]] += strengths[node]
      sizes[communities[node]]++
      isDue[node] = 1
    }
  }
  const batch = Math.min(MOST_PER_BATCH, Math.ceil(nodes / BATCHES))
  for (
    let pass = 0, gain = Infinity;
    pass < MOST_PASSES && gain > (LEAST_GAIN * network.totalStrength) / 2;
    pass++
  ) {
    const due = thread.sum(thread.isLeader ? shuffleDue() : 0)
    gain = 0
    for (let first = 0; first < due; first += batch) {
      const count = Math.min(batch, due - first)
      network.progress(MOVED * (1 - LEFT_BY_PASS ** (pass + first / due)))
      thread.forEachRange(count, GRAIN, (from, to) => {
        for (let i = first + from; i < first + to; i++) propose(order[i])
      })
      for (let i = first; thread.isLeader && i < first + count; i++) gain += move(order[i])
      thread.barrier()
      thread.forEachRange(count, GRAIN, (from, to) => {
        for (let i = first + from; i < first + to; i++)
          if (wanted[order[i]] !== STAYS) wakeNeighbours(order[i])
      })
    }
    gain = thread.sum(gain)
  }
}
