import type { Verifier } from '../shared/check.js'
import { listBytes } from '../shared/lists.js'

/** Floods each component from its smallest id. */
export const verifier: Verifier = {
  bytes: (graph) => listBytes(graph, 'both'),
  verify(check) {
    const all = check.loadAlong('both')
    const labels = new Float64Array(check.graph.vertices).fill(-1)
    const queue = new Uint32Array(labels.length)
    let components = 0
    let largest = 0
    let visits = 0
    for (let rank = 0; rank < labels.length; rank++) {
      queue[0] = check.result.store.vertexOfRank(rank)
      if (labels[queue[0]] >= 0) continue
      labels[queue[0]] = rank
      let size = 1
      for (let head = 0; head < size; head++) {
        check.progress(visits++, labels.length)
        for (const { offsets, targets } of all) {
          for (let arc = offsets[queue[head]]; arc < offsets[queue[head] + 1]; arc++) {
            if (labels[targets[arc]] >= 0) continue
            labels[targets[arc]] = rank
            queue[size++] = targets[arc]
          }
        }
      }
      components++
      largest = Math.max(largest, size)
    }
    check.expectValues(labels)
    check.expectSummary({ components, largest })
  },
}
