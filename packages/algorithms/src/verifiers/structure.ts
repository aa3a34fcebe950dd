// Strong components, cores and biconnected components, each by a classic serial method.

import type { Check, Lists } from './check.js'

/** Depth first, with a stack of its own. `back` sees each edge to a vertex that was already entered. */
function search(
  { offsets, targets }: Lists,
  starts: Iterable<number>,
  hooks: {
    enter?(vertex: number, parent: number): void
    back?(vertex: number, other: number): void
    leave?(vertex: number, parent: number): void
  },
): void {
  const next = new Float64Array(offsets.length).fill(-1)
  const path: number[] = []
  function enter(vertex: number): void {
    next[vertex] = offsets[vertex]
    hooks.enter?.(vertex, path.at(-1) ?? -1)
    path.push(vertex)
  }
  for (const start of starts) {
    if (next[start] < 0) enter(start)
    while (path.length > 0) {
      const vertex = path[path.length - 1]
      if (next[vertex] === offsets[vertex + 1]) {
        path.pop()
        hooks.leave?.(vertex, path.at(-1) ?? -1)
        continue
      }
      const other = targets[next[vertex]++]
      if (next[other] < 0) enter(other)
      else hooks.back?.(vertex, other)
    }
  }
}

/** Kosaraju's two searches. */
export function verifyScc(check: Check): void {
  const finished = new Uint32Array(check.values.length)
  const roots = new Uint32Array(finished.length)
  let left = finished.length
  search(check.load('out'), finished.keys(), {
    leave(vertex) {
      finished[--left] = vertex
    },
  })
  search(check.load('in'), finished, {
    enter(vertex, parent) {
      roots[vertex] = parent < 0 ? vertex : roots[parent]
    },
  })
  const { count, largest } = check.expectGroups(roots)
  check.expectSummary({ components: count, largest })
}

/** Batagelj and Zaveršnik's bins, which take out one vertex of least degree at a time. */
export function verifyKcore(check: Check): void {
  const { offsets, targets } = check.loadSimple()
  const degrees = new Uint32Array(check.values.length).map((_, v) => offsets[v + 1] - offsets[v])
  const order = degrees.map((_, vertex) => vertex).sort((a, b) => degrees[a] - degrees[b])
  const [places, binStarts] = [0, 1].map(() => new Uint32Array(degrees.length + 1))
  for (let place = order.length - 1; place >= 0; place--) {
    places[order[place]] = place
  }
  for (
    let degree = 1, last = degrees[order[order.length - 1]], place = 0;
    degree <= last;
    degree++
  ) {
    while (degrees[order[place]] < degree) place++
    binStarts[degree] = place
  }
  for (let place = 0; place < order.length; place++) {
    const vertex = order[place]
    for (const other of targets.subarray(offsets[vertex], offsets[vertex + 1])) {
      if (degrees[other] <= degrees[vertex]) continue
      const front = binStarts[degrees[other]--]++
      const swapped = order[front]
      order[places[other]] = swapped
      places[swapped] = places[other]
      order[front] = other
      places[other] = front
    }
  }
  check.expectValues(degrees)
  check.expectSummary({ maxCore: degrees.reduce((most, core) => Math.max(most, core), 0) })
}

/** Hopcroft and Tarjan's low points. An edge's block is that of its end which was entered later. */
export function verifyBcc(check: Check): void {
  const lists = check.loadSimple()
  const n = check.values.length
  const [numbers, lows, parents, blocks, cuts] = Array.from({ length: 5 }, () => new Int32Array(n))
  const entered: number[] = []
  search(lists, numbers.keys(), {
    enter(vertex, parent) {
      numbers[vertex] = lows[vertex] = entered.push(vertex)
      parents[vertex] = parent
    },
    back(vertex, other) {
      lows[vertex] = Math.min(lows[vertex], numbers[other])
    },
    leave(vertex, parent) {
      if (parent >= 0) lows[parent] = Math.min(lows[parent], lows[vertex])
    },
  })
  let components = 0
  for (const vertex of entered.filter((each) => parents[each] >= 0)) {
    const parent = parents[vertex]
    const opensBlock = lows[vertex] >= numbers[parent]
    blocks[vertex] = opensBlock ? components++ : blocks[parent]
    cuts[parent] += Number(opensBlock)
  }
  check.expectValues(cuts.map((count, vertex) => Number(count > (parents[vertex] < 0 ? 1 : 0))))
  check.expectSummary({ components })

  const { offsets, targets } = lists
  const [groupOfBlock, blockOfGroup] = [0, 1].map(() => new Int32Array(n).fill(-1))
  for (let vertex = 0; vertex < n; vertex++) {
    for (const other of targets.subarray(offsets[vertex], offsets[vertex + 1])) {
      const block = blocks[numbers[vertex] > numbers[other] ? vertex : other]
      const group = check.result.groupOfEdge?.(vertex, other) ?? -1
      if (groupOfBlock[block] < 0 && blockOfGroup[group] < 0)
        [groupOfBlock[block], blockOfGroup[group]] = [group, block]
      if (blockOfGroup[group] !== block) check.fail(vertex, 'has an edge in the wrong component')
    }
  }
}
