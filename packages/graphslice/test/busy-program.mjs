// Uses all of the API, in ways that hang on every value so far but not on the order of anything.

export const parameters = { combines: false, changes: true, keepsVertices: false }

const scrambled = (number) => (number * 7919 + 13) % 10007

export const graphslice = ({ parameters, graph }) => ({
  supersteps: 9,
  lists: 'both',
  combine: parameters.combines ? (a, b) => a + b : undefined,
  aggregators: { sum: 'sum', least: 'min', most: 'max' },
  vertexCompute(vertex, messages, run) {
    let mix = vertex.value + vertex.rank + 3 * vertex.outDegree + 5 * vertex.inDegree
    for (const message of messages) mix += message
    if (run.superstep > 1) mix += run.totals.sum + run.totals.most - run.totals.least
    const targets = []
    vertex.forEachOutEdge((target, value) => {
      mix += targets.push(target) * value + target
    })
    vertex.forEachInEdge((source, value) => {
      mix += source * value
    })
    const value = scrambled(mix)
    vertex.value = value
    for (const name of ['sum', 'least', 'most']) run.aggregate(name, value)
    if (value % 3 > 0) vertex.send(value)
    if (value % 4 === 0) vertex.voteToHalt()
    if (value % 7 === 0) run.sendTo(value % graph.vertices, value)
    if (value % 53 === 0) run.sendToAll(value)
    if (!parameters.changes) return
    // The lower half is never removed, so an edge can always be added there.
    const half = Math.floor(graph.vertices / 2)
    if (value % 5 === 0 && targets.length > 0)
      run.removeEdge(vertex.rank, targets[value % targets.length])
    if (value % 11 === 0) run.addEdge(value % half, scrambled(value) % half, value % 9)
    if (parameters.keepsVertices) return
    if (value % 13 === 0 && vertex.rank >= half) run.removeVertex(vertex.rank)
    if (value % 17 === 0) {
      run.addVertex(graph.vertices + (value % 6), value)
      run.addEdge(value % half, graph.vertices + (value % 6))
    }
  },
  edgeCompute(separation, edge) {
    const message = scrambled(separation + edge.value + edge.source + 2 * edge.target)
    if (message % 4 === 0) edge.value = message % 10
    return message % 5 === 0 ? null : message
  },
})
