// The API as docs/engine-programs.md states it, on plain maps: no workers, separators or combining.

const REDUCTIONS = {
  sum: [0, (a, b) => a + b],
  min: [Infinity, Math.min],
  max: [-Infinity, Math.max],
}

const ascending = (map) => [...map].sort(([a], [b]) => a - b)

const compare = (a, b) => Object.keys(a).reduce((order, name) => order || a[name] - b[name], 0)
const takenFrom = (view, record) =>
  Object.fromEntries(Object.keys(record).map((name) => [name, view[name]]))

export function simulate(program, edges, directed) {
  const vertices = new Map()
  // Every value is kept as a record, with one field if the program declares none.
  const { vertexFields, edgeFields } = program
  const zeros = (fields) => Object.fromEntries(Object.keys(fields).map((name) => [name, 0]))
  const ofVertex = (value) =>
    vertexFields ? { ...zeros(vertexFields), ...value } : { value: value ?? 0 }
  const ofEdge = (value) =>
    edgeFields ? { weight: 1, ...zeros(edgeFields), ...value } : { value: value ?? 1 }
  const shown = (record) => (edgeFields ? record : record.value)
  const newVertex = (value) => ({ value, out: new Map(), mail: [], isHalted: false })
  const both = (source, target, value) => [
    [source, target, value],
    ...(directed ? [] : [[target, source, value]]),
  ]
  for (const rank of edges.flat()) vertices.set(rank, newVertex(ofVertex()))
  for (const [source, target] of edges.flatMap((edge) => both(...edge)))
    vertices.get(source).out.set(target, ofEdge())

  let totals = {}
  let superstep = 0
  const isDue = (vertex) => !vertex.isHalted || vertex.mail.length > 0
  while (superstep < program.supersteps && [...vertices.values()].some(isDue)) {
    superstep++
    const asked = { sent: [], to: [], all: [], plus: [], minus: [], born: [], gone: [] }
    const next = Object.fromEntries(
      Object.entries(program.aggregators).map(([name, kind]) => [name, REDUCTIONS[kind][0]]),
    )
    const run = {
      superstep,
      totals,
      aggregate(name, value) {
        next[name] = REDUCTIONS[program.aggregators[name]][1](next[name], value)
      },
      sendTo: (...message) => asked.to.push(message),
      sendToAll: (message) => asked.all.push(message),
      addVertex: (rank, value) => asked.born.push([rank, ofVertex(value)]),
      removeVertex: (rank) => asked.gone.push(rank),
      addEdge: (source, target, value) => asked.plus.push(...both(source, target, ofEdge(value))),
      removeEdge: (source, target) => asked.minus.push(...both(source, target)),
    }
    for (const [rank, vertex] of vertices) {
      if (!isDue(vertex)) continue
      const sources = ascending(vertices).filter(([, { out }]) => out.has(rank))
      const view = {
        rank,
        ...vertex.value,
        outDegree: vertex.out.size,
        inDegree: sources.length,
        send: (separation) => asked.sent.push([rank, separation]),
        voteToHalt: () => Object.assign(vertex, { isHalted: true }),
        forEachOutEdge: (visit) =>
          ascending(vertex.out).map(([target, value]) => visit(target, shown(value))),
        forEachInEdge: (visit) =>
          sources.map(([source, { out }]) => visit(source, shown(out.get(rank)))),
      }
      vertex.isHalted = false
      program.vertexCompute(view, vertex.mail.splice(0), run)
      vertex.value = takenFrom(view, vertex.value)
    }
    for (const [source, separation] of asked.sent) {
      const { out } = vertices.get(source)
      for (const [target, value] of out) {
        const edge = { source, target, ...value }
        const message = program.edgeCompute(separation, edge, run)
        out.set(target, takenFrom(edge, value))
        if (message !== null) vertices.get(target).mail.push(message)
      }
    }

    for (const [source, target] of asked.minus) vertices.get(source)?.out.delete(target)
    for (const rank of asked.gone) {
      vertices.delete(rank)
      for (const { out } of vertices.values()) out.delete(rank)
    }
    for (const [rank, value] of asked.born.sort((a, b) => compare(a[1], b[1])))
      if (!vertices.has(rank)) vertices.set(rank, newVertex(value))
    for (const [source, target, value] of asked.plus.sort((a, b) => compare(b[2], a[2])))
      vertices.get(source).out.set(target, value)
    for (const [rank, message] of asked.to) vertices.get(rank)?.mail.push(message)
    for (const { mail } of vertices.values()) mail.push(...asked.all)
    totals = next
  }
  return {
    values: ascending(vertices).map(([rank, { value }]) => [rank, ...Object.values(value)]),
    totals,
    superstep,
  }
}

/** A result in the same form. */
export const outcomeOf = ({ store, columns, summary, iterations }) => ({
  values: Array.from({ length: store.graph.vertices }, (_, rank) => [
    rank,
    ...columns.map(({ at }) => at(rank)),
  ]).filter(([, value]) => !Number.isNaN(value)),
  totals: summary,
  superstep: iterations,
})
