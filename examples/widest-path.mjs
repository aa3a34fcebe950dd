// The widest path from a source: the largest bottleneck weight over all paths to each vertex.
// A portable program, so it runs unchanged on every engine:
//   graphmill run examples/widest-path.mjs examples/kitchen.csv --source wheat --engine psw

export default {
  init: (vertex) => (vertex.isSource ? Infinity : -Infinity),
  startsActive: (vertex) => vertex.isSource,

  // A vertex whose width grew sends it, and each edge narrows it to its own weight.
  along: (width, weight) => Math.min(width, weight),
  combine: 'max',
  apply: (width, widest) => Math.max(width, widest),

  // The order in which messages arrive does not matter, which saves engines many rounds.
  asynchronous: true,

  result: (width) => (width === -Infinity ? 0 : width),
}
