// Leiden's refinement. Within each community, nodes that are still alone join the neighbouring part
// that gains most, if both are well connected to the rest. Communities do not meet, so each is one
// thread's.

import { MOVED, type Network, REFINED } from './network.js'

/** Collective. */
export function refine(network: Network): void {
  const { graph, nodes, lists, strengths, chance, arrays } = network
  const { communities, parts, tally } = arrays
  const { thread } = graph
  const { targets } = lists
  const { sums, groups } = tally
  const [isAlone] = arrays.integers
  // By part: its strength, and the weight of its edges to the rest of its community.
  const [totals, outward] = arrays.doubles

  const { order, starts } = arrays.members.sort(communities.subarray(0, nodes), nodes)
  const halfway = (MOVED + REFINED) / 2
  network.beginStep(MOVED, halfway)
  thread.forEachRange(nodes, 64, (from, to) => {
    for (let node = from; node < to; node++) {
      let sum = 0
      for (let end = lists.of(node), i = lists.start; i < end; i++)
        if (communities[targets[i]] === communities[node] && targets[i] !== node)
          sum += lists.weight(i)
      parts[node] = node
      isAlone[node] = 1
      totals[node] = strengths[node]
      outward[node] = sum
    }
  })

  function join(node: number, community: number): void {
    const pull = chance * strengths[node]
    const whole = arrays.totals[community]
    if (isAlone[node] === 0 || outward[node] < pull * (whole - strengths[node])) return
    let count = 0
    for (let end = lists.of(node), i = lists.start; i < end; i++) {
      if (communities[targets[i]] !== community || targets[i] === node || lists.weight(i) === 0)
        continue
      if (sums[parts[targets[i]]] === 0) groups[count++] = parts[targets[i]]
      sums[parts[targets[i]]] += lists.weight(i)
    }
    let best = 0
    for (let i = 0; i < count; i++) {
      const part = groups[i]
      const gain = sums[part] - pull * totals[part]
      if (gain <= best || outward[part] < chance * totals[part] * (whole - totals[part])) continue
      best = gain
      parts[node] = part
    }
    const part = parts[node]
    if (part !== node) {
      totals[part] += strengths[node]
      outward[part] += outward[node] - 2 * sums[part]
      isAlone[part] = 0
    }
    tally.count = count
    tally.clear()
  }

  network.beginStep(halfway, REFINED)
  thread.forEachRange(nodes, Math.ceil(nodes / 2 ** 14), (from, to) => {
    // In degree order, the last are the small ones, which should choose before the hubs do.
    for (let community = from; community < to; community++)
      for (let i = starts[community + 1] - 1; i >= starts[community]; i--) join(order[i], community)
  })
}
