// HITS as a user would write it once for every engine.

export default {
  values: { authority: 'real', hub: 'real' },
  init: (vertex) => (vertex.hub = 1),
  phases: {
    authorities: {
      rounds: 1,
      send: (vertex, { totals }) => vertex.hub / totals.hubs,
      combine: 'sum',
      apply: (vertex, hubs) => (vertex.authority = hubs),
    },
    hubs: {
      direction: 'in',
      rounds: 1,
      send: (vertex, { totals }) => vertex.authority / totals.authorities,
      combine: 'sum',
      apply: (vertex, authorities) => (vertex.hub = authorities),
    },
  },
  aggregates: {
    authorities: (vertex) => vertex.authority,
    hubs: (vertex) => vertex.hub,
    change: (vertex, previous) => Math.abs(vertex.hub - previous.hub),
  },
  next({ phase, totals }) {
    if (phase === 'authorities') return totals.authorities > 0 ? 'hubs' : null
    return totals.change > 1e-9 * totals.hubs ? 'authorities' : null
  },
  finish(vertex, { totals }) {
    vertex.authority /= totals.authorities || 1
    vertex.hub /= totals.hubs
  },
}
