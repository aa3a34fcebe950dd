// How soon each port gets to an airport, how many it can get to, and how many ferries reach it from
// ports that are worse off than the average. docs/programs.md builds it up, and shows how to run it.

export default {
  values: { minutes: 'real', airports: 'set', remote: 'integer' },
  attributes: { 'has airport': 'boolean' },
  init(vertex, { 'has airport': hasAirport }) {
    vertex.minutes = hasAirport ? 0 : Infinity
    if (hasAirport) vertex.airports = 1n << BigInt(vertex.rank)
  },
  phases: {
    search: {
      direction: 'in',
      send: ({ minutes, airports }) => (minutes < Infinity ? { minutes, airports } : null),
      along: { minutes: (minutes, weight) => minutes + weight },
      combine: { minutes: 'min', airports: 'union' },
      apply(vertex, heard) {
        vertex.minutes = Math.min(vertex.minutes, heard.minutes)
        vertex.airports |= heard.airports
      },
    },
    count: {
      rounds: 1,
      send: (vertex, { totals }) => (vertex.minutes * totals.served > totals.minutes ? 1 : null),
      combine: 'sum',
      apply: (vertex, ferries) => (vertex.remote = ferries),
    },
  },
  aggregates: {
    served: ({ minutes }) => (minutes < Infinity ? 1 : 0),
    minutes: ({ minutes }) => (minutes < Infinity ? minutes : 0),
    longest: { max: ({ minutes }) => (minutes < Infinity ? minutes : 0) },
  },
  next: ({ phase }) => (phase === 'search' ? 'count' : null),
}
