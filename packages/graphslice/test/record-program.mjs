// As busy-program.mjs, with records for vertices, edges, separations and messages.

const scrambled = (number) => (number * 7919 + 13) % 10007
const merged = (a, b) => ({ total: a.total + b.total, least: Math.min(a.least, b.least) })
const COMBINERS = { true: { least: 'min', total: (a, b) => a + b }, whole: merged }

export const graphslice = ({ parameters, graph }) => ({
  supersteps: 9,
  lists: 'both',
  vertexFields: { level: Uint16Array, half: Float32Array, below: Int8Array },
  edgeFields: { uses: Uint8Array, last: Int32Array },
  separationFields: { a: Int32Array, b: Float64Array, c: Uint8Array },
  messageFields: { total: Float64Array, least: Int16Array },
  combine: COMBINERS[parameters.combines],
  aggregators: { sum: 'sum' },
  vertexCompute(vertex, messages, run) {
    const heard = messages.reduce(merged, { total: 0, least: 10007 })
    let mix =
      vertex.level + 2 * vertex.half - vertex.below + vertex.rank + heard.total + 3 * heard.least
    const targets = []
    vertex.forEachOutEdge((target, { weight, uses, last }) => {
      mix += targets.push(target) * (weight + 2 * uses + 3 * last)
    })
    vertex.forEachInEdge((source, { weight, uses, last }) => {
      mix += source * (weight + 5 * uses + last)
    })
    const value = scrambled(mix)
    Object.assign(vertex, { level: value, half: (value % 9) / 2, below: 0 - (value % 100) })
    run.aggregate('sum', value)
    if (value % 3 > 0) vertex.send({ a: value, b: vertex.rank, c: value % 256 })
    if (value % 4 === 0) vertex.voteToHalt()
    if (value % 7 < 2) run.sendTo(value % 5, { total: value, least: value % 50 })
    if (value % 23 === 0) run.sendToAll({ least: value, total: 1 })
    if (!parameters.changes) return
    const half = Math.floor(graph.vertices / 2)
    if (value % 5 === 0 && targets.length > 0)
      run.removeEdge(vertex.rank, targets[value % targets.length])
    // Among so few, additions meet, and a later field must decide.
    if (value % 4 === 1)
      run.addEdge(value % 3, value % 5, { weight: value % 7 < 3 ? 2 : 3, last: value })
    if (parameters.keepsVertices) return
    if (value % 13 === 0 && vertex.rank >= half) run.removeVertex(vertex.rank)
    if (value % 6 === 0) {
      run.addVertex(graph.vertices + (value % 5), { level: value % 4, half: value })
      run.addEdge(value % half, graph.vertices + (value % 5))
    }
  },
  edgeCompute({ a, b, c }, edge) {
    const total = scrambled(a + 2 * b + 3 * c + edge.weight + edge.last + edge.uses++ + edge.target)
    edge.last = total
    if (total % 4 === 0) edge.weight = total % 10
    return total % 5 === 0 ? null : { total, least: a }
  },
})
