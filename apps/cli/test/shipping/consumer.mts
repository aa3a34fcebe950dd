// A user's TypeScript, which is compiled against the installed package and then run.

import {
  type AlgorithmOptions,
  defineProgram,
  defineSliceProgram,
  type LigraProgram,
  open,
  type ProgramOptions,
  type ResultOf,
  run,
  type VertexProgram,
} from 'graphmill'
import { DirectedGraph } from 'graphology'

const network = new DirectedGraph<{ pagerank?: number }, { weight: number }>()
network.mergeEdge('a', 'b', { weight: 2 })
const ranks = await run(network, 'pagerank', { damping: 0.5, threads: 2 })
ranks.assignTo(network)
const best: number = ranks.top(1)[0].value

const edges = [
  [1, 2],
  [3, 4],
]
await using graph = await open(edges)
const components: ResultOf<'wcc'> = await graph.run('wcc')
const label: string = components.get(4)
const size: number | undefined = components.top(1)[0].size
const depth: number = (await graph.run('bfs', { source: 1, engine: 'psw' })).summary.depth
process.stdout.write(JSON.stringify({ best: best.toFixed(3), label, size, depth }))

export const portable: VertexProgram = {
  init: ({ rank }) => rank,
  combine: 'min',
  apply: (own, heard) => Math.min(own, heard),
}
export const ligra: LigraProgram = (input) => input.graph.array(Int32Array, 1)

export const graphslice = defineSliceProgram({
  vertexFields: { least: Float64Array, count: Int32Array },
  edgeFields: { uses: Uint8Array },
  messageFields: { least: Float64Array, count: Int32Array },
  combine: { least: 'min', count: (a, b) => a + b },
  vertexCompute(vertex, [heard], run) {
    vertex.count = heard?.count ?? 0
    vertex.send({ least: vertex.rank, count: 1 })
    run.addEdge(0, 1, { weight: 2 })
    // @ts-expect-error: the fields replace it
    vertex.value = 1
    // @ts-expect-error: a message has all its fields
    run.sendTo(0, { count: 1 })
  },
  edgeCompute: ({ least }, edge) => ({ least: least + edge.weight, count: edge.uses++ }),
})
defineSliceProgram({
  separationFields: { a: Int8Array },
  combine: (a, b) => a + b,
  vertexCompute(vertex, messages: Float64Array) {
    vertex.send({ a: vertex.value + messages.length })
  },
  edgeCompute: ({ a }, edge) => a + edge.value,
})
defineSliceProgram({
  messageFields: { cost: Float64Array, via: Uint32Array },
  combine: (a, b) => (a.cost < b.cost ? a : b),
  vertexCompute: (vertex) => vertex.send({ cost: vertex.value, via: vertex.rank }),
})

export const phased = defineProgram({
  values: { score: 'real', seen: 'set', isDone: 'boolean' },
  attributes: { name: 'text', age: 'number' },
  variables: { level: 0 },
  init(vertex, { name, age }) {
    vertex.score = (age ?? 0) + (name?.length ?? 0)
    // @ts-expect-error: a set is a bigint
    vertex.seen = 1
  },
  phases: {
    spread: {
      send: (vertex) => (vertex.isDone ? null : { most: vertex.score, seen: vertex.seen }),
      combine: { most: 'max', seen: 'union' },
      apply(vertex, { most, seen }, { totals, variables }) {
        vertex.seen |= seen
        vertex.isDone = most > totals.best + variables.level
        // @ts-expect-error: no such total
        vertex.score = totals.worst
      },
    },
    count: {
      // @ts-expect-error: no such value
      send: (vertex) => vertex.scor,
      combine: 'sum',
      apply: (vertex, sum) => (vertex.score = Math.sqrt(sum)),
    },
  },
  aggregates: { best: { max: (vertex, previous) => vertex.score - previous.score } },
  next: ({ phase, variables }) => (phase === 'spread' && ++variables.level < 3 ? 'count' : null),
})
defineProgram({
  values: { score: 'real' },
  phases: { only: { apply() {} } },
  // @ts-expect-error: no such phase
  next: () => 'other',
})

/** The exported options have one source, and `run` also takes a list. */
export async function sources(
  search: AlgorithmOptions['bfs' | 'sssp'],
  ranking: AlgorithmOptions['pagerank' | 'pagerank-delta'],
  own: ProgramOptions,
) {
  const ids: (string | number | bigint)[] = [search.source, ranking.source ?? 1, own.source ?? 1]
  await graph.run('bfs', search)
  await graph.run('pagerank', ranking)
  await graph.run('./own.mjs', own)
  await graph.run('sssp', { source: ids })
  await graph.run('./own.mjs', { source: ids })
  await graph.run(['bfs', 'wcc', './own.mjs'], { source: ids, maxDistance: 2 })
  await graph.run(['./own.mjs'], { source: ids })
  await run(edges, 'pagerank-delta', { source: ids, threads: 1 })
  await run(edges, './own.mjs', { source: ids })
  await graph.export('out.graphml', { with: ['bfs'], source: ids })
  await graph.draw('out.svg', { colour: 'bfs', source: ids, size: 'age', damping: 0.5 })
}

export async function mistakes() {
  // @ts-expect-error: no such algorithm
  await graph.run('pagernk')
  // @ts-expect-error: a search needs its source
  await graph.run('bfs')
  // @ts-expect-error: not an option of wcc
  await run('edges.csv', 'wcc', { damping: 0.5 })
  // @ts-expect-error: not in the summary of pagerank
  ranks.summary.components
  // @ts-expect-error: no format of a picture
  await graph.draw('out.png', { format: 'png' })
  // @ts-expect-error: a label is no number
  components.get(1) * 2
  // @ts-expect-error: it takes one source
  await graph.run('betweenness', { source: [1, 3] })
  const tree = await graph.run('sssp', { sources: 'depots.txt', parents: true })
  tree.get(2, 'parent')?.toUpperCase()
  tree.get(2).toFixed()
  await graph.run(['bfs', 'pagerank'], { source: [1, 3], maxDistance: 2 })
  await graph.run('./own.mjs', { parameters: { hops: 2 } })
}
