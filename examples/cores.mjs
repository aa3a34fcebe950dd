// Core numbers, by peeling off the vertices with the fewest neighbours. It runs on any engine:
//   graphmill run examples/cores.mjs examples/kitchen.csv --engine graphslice

const isDue = (vertex, { totals }) => !vertex.isPeeled && vertex.core === totals.level

export default {
  // Until a vertex is peeled, its core counts the neighbours that it has left.
  values: { core: 'integer', isPeeled: 'boolean' },
  columns: ['core'],
  direction: 'simple',
  phases: {
    count: {
      rounds: 1,
      send: () => 1,
      combine: 'sum',
      apply: (vertex, neighbours) => (vertex.core = neighbours),
    },
    peel: {
      startsActive: isDue,
      send: (vertex, run) => (isDue(vertex, run) ? 1 : null),
      combine: 'sum',
      apply(vertex, lost, run) {
        if (isDue(vertex, run)) vertex.isPeeled = true
        if (!vertex.isPeeled) vertex.core = Math.max(run.totals.level, vertex.core - lost)
      },
    },
  },
  aggregates: { level: { min: (vertex) => (vertex.isPeeled ? Infinity : vertex.core) } },
  next: ({ totals }) => (totals.level < Infinity ? 'peel' : null),
  summary: ({ round }) => ({ rounds: round }),
}
