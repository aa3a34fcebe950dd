import type { Verifier } from '../shared/check.js'
import { depthFirst, simpleGraphBytes } from '../shared/lists.js'

/** Hopcroft and Tarjan's low points. An edge's block is that of its end which was entered later. */
export const verifier: Verifier = {
  bytes: (graph) => simpleGraphBytes(graph) + 16 * graph.vertices,
  verify(check) {
    const lists = check.loadSimple()
    const n = check.values.length
    const [numbers, lows, parents, blocks, cuts, sizes, wholes, hanging, largest] = Array.from(
      { length: 9 },
      () => new Int32Array(n),
    )
    const entered: number[] = []
    depthFirst(lists, numbers.keys(), {
      enter(vertex, parent) {
        numbers[vertex] = lows[vertex] = entered.push(vertex)
        parents[vertex] = parent
        check.progress(entered.length, 2 * n)
      },
      back(vertex, other) {
        lows[vertex] = Math.min(lows[vertex], numbers[other])
      },
      leave(vertex, parent) {
        sizes[vertex] = wholes[vertex] = entered.length + 1 - numbers[vertex]
        if (parent >= 0) lows[parent] = Math.min(lows[parent], lows[vertex])
      },
    })
    let components = 0
    for (const vertex of entered.filter((each) => parents[each] >= 0)) {
      const parent = parents[vertex]
      const opensBlock = lows[vertex] >= numbers[parent]
      blocks[vertex] = opensBlock ? components++ : blocks[parent]
      wholes[vertex] = wholes[parent]
      if (!opensBlock) continue
      cuts[parent]++
      hanging[parent] += sizes[vertex]
      largest[parent] = Math.max(largest[parent], sizes[vertex])
    }
    check.expectValues(cuts.map((count, vertex) => Number(count > (parents[vertex] < 0 ? 1 : 0))))
    check.expectSummary({ components })
    check.expectScores((vertex) => {
      const others = wholes[vertex] - 1
      return others - Math.max(largest[vertex], others - hanging[vertex])
    })

    const { offsets, targets } = lists
    const [groupOfBlock, blockOfGroup] = [0, 1].map(() => new Int32Array(n).fill(-1))
    for (let vertex = 0; vertex < n; vertex++) {
      check.progress(n + vertex, 2 * n)
      for (const other of targets.subarray(offsets[vertex], offsets[vertex + 1])) {
        const block = blocks[numbers[vertex] > numbers[other] ? vertex : other]
        const group = check.result.groupOfEdge?.(vertex, other) ?? -1
        if (groupOfBlock[block] < 0 && blockOfGroup[group] < 0)
          [groupOfBlock[block], blockOfGroup[group]] = [group, block]
        if (blockOfGroup[group] !== block) check.fail(vertex, 'has an edge in the wrong component')
      }
    }
  },
}
