import type { Verifier } from '../shared/check.js'
import { listBytes } from '../shared/lists.js'

/** Sorts each vertex's neighbouring labels and takes the first of the longest runs. */
export const verifier: Verifier<{ iterations: number }> = {
  bytes: (graph) => listBytes(graph, 'both'),
  verify(check) {
    const all = check.loadAlong('both')
    const { degrees } = check.graph
    const heard = new Uint32Array(degrees.out.max + degrees.in.max)
    let labels = check.ranks.slice()
    let next = labels.slice()
    const { iterations } = check.parameters
    for (let round = 0; round < iterations; round++) {
      for (let vertex = 0; vertex < labels.length; vertex++) {
        check.progress(round + vertex / labels.length, iterations)
        let count = 0
        for (const { offsets, targets } of all) {
          for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
            if (targets[arc] !== vertex) heard[count++] = labels[targets[arc]]
          }
        }
        heard.subarray(0, count).sort()
        next[vertex] = labels[vertex]
        for (let start = 0, end = 0, longest = 0; start < count; start = end) {
          while (end < count && heard[end] === heard[start]) end++
          if (end - start > longest) [longest, next[vertex]] = [end - start, heard[start]]
        }
      }
      ;[labels, next] = [next, labels]
    }
    check.expectValues(labels)
    const communities = labels
      .sort()
      .reduce((count, label, i) => count + Number(label !== labels[i - 1]), 0)
    check.expectSummary({ communities })
  },
}
