// A graph under ids that say nothing of where its vertices lie.

import { File, Random } from '@graphmill/runtime/internal'
import { type BenchGraph, withStore } from './graphs.js'
import type { Lab } from './lab.js'

const CHARACTERS_PER_WRITE = 2 ** 20

/** Writes its edges without their weights, and returns the new id of each vertex. */
export function writeShuffled(lab: Lab, graph: BenchGraph, file: string): Uint32Array {
  const { vertices, directed } = graph.info
  const random = new Random(1)
  const ids = new Uint32Array(vertices)
  for (let vertex = 0; vertex < vertices; vertex++) {
    const other = random.below(vertex + 1)
    ids[vertex] = ids[other]
    ids[other] = vertex
  }
  withStore(lab, graph.store, (store) =>
    File.with(lab.path(file), 'create', (output) => {
      const { start, target } = store.adjacency('out')
      let [text, position] = ['', 0]
      for (let vertex = 0; vertex < vertices; vertex++) {
        for (let arc = start(vertex), end = start(vertex + 1); arc < end; arc++)
          if (directed || vertex <= target(arc)) text += `${ids[vertex]} ${ids[target(arc)]}\n`
        if (text.length < CHARACTERS_PER_WRITE && vertex < vertices - 1) continue
        output.write(Buffer.from(text), position)
        position += text.length
        text = ''
      }
    }),
  )
  return ids
}
