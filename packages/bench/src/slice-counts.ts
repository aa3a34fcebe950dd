// GraphSlice's messages for more workers than one machine can run, counted from an undirected store.

import { Arena, mix32 } from '@graphmill/runtime/internal'
import { Store } from '@graphmill/shard-format'
import { ListScanner } from '@graphmill/shard-format/internal'

/** For one round in which every vertex sends, with the paper's threshold: the number of workers. */
export function countMessages(path: string, workers: number) {
  const store = Store.open(path)
  try {
    const { vertices, edges } = store.graph
    const lists = new ListScanner(store, 'out', new Arena(new ArrayBuffer(ListScanner.BYTES)))
    const owners = new Uint16Array(vertices).map((_, vertex) => (mix32(vertex) >>> 0) % workers)
    const isHub = new Uint8Array(vertices).map((_, vertex) => +(lists.degree(vertex) > workers))
    /** By worker: the last vertex that it was counted for. */
    const [toldOfHub, combinedFor] = [0, 1].map(() => new Float64Array(workers).fill(-1))
    let [baseline, messages] = [0, 0]
    for (let vertex = 0; vertex < vertices; vertex++) {
      lists.scan(vertex, (neighbours, from, to) => {
        for (let edge = from; edge < to; edge++) {
          const worker = owners[neighbours[edge]]
          if (worker === owners[vertex]) continue
          baseline++
          if (isHub[vertex] && toldOfHub[worker] !== vertex) {
            toldOfHub[worker] = vertex
            messages++
          }
          if (!isHub[neighbours[edge]] && combinedFor[worker] !== vertex) {
            combinedFor[worker] = vertex
            messages++
          }
        }
      })
    }
    return { edges, baseline, messages }
  } finally {
    store.close()
  }
}
