import { parametersOf } from '../jobs.js'
import type { Check } from './check.js'

/** Floods each component from its smallest id. */
export function verifyWcc(check: Check): void {
  const all = check.loadAlong('both')
  const labels = new Float64Array(check.graph.vertices).fill(-1)
  const queue = new Uint32Array(labels.length)
  let components = 0
  let largest = 0
  for (let rank = 0; rank < labels.length; rank++) {
    queue[0] = check.result.store.vertexOfRank(rank)
    if (labels[queue[0]] >= 0) continue
    labels[queue[0]] = rank
    let size = 1
    for (let head = 0; head < size; head++) {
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
}

/** Sorts each vertex's neighbouring labels and takes the first of the longest runs. */
export function verifyCdlp(check: Check): void {
  const all = check.loadAlong('both')
  const { degrees } = check.graph
  const heard = new Uint32Array(degrees.out.max + degrees.in.max)
  let labels = check.ranks.slice()
  let next = labels.slice()
  for (let round = parametersOf(check.job, 'cdlp').iterations; round > 0; round--) {
    for (let vertex = 0; vertex < labels.length; vertex++) {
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
}
