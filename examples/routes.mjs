// Records on GraphSlice's own API: the cost of the cheapest route from a source to each vertex, and how
// many routes are that cheap. Every weight must be positive.
//   graphmill run examples/routes.mjs examples/kitchen.csv --source wheat --output routes.csv

export const graphslice = {
  // `routes` becomes a further column of the result.
  vertexFields: { cost: Float64Array, routes: Float64Array },
  // A message tells of so many routes that its target has not heard of yet, all at one cost.
  messageFields: { cost: Float64Array, routes: Float64Array },

  vertexCompute(vertex, [heard], { superstep }) {
    if (superstep === 1) vertex.cost = Infinity
    const news = superstep === 1 && vertex.isSource ? { cost: 0, routes: 1 } : heard
    if (news && news.cost <= vertex.cost) {
      vertex.routes = news.routes + (news.cost === vertex.cost ? vertex.routes : 0)
      vertex.cost = news.cost
      vertex.send(news)
    }
    vertex.voteToHalt()
  },

  edgeCompute({ cost, routes }, edge) {
    if (edge.value <= 0)
      throw new Error(`an edge has the weight ${edge.value}, which is not positive.`)
    return { cost: cost + edge.value, routes }
  },

  // A count means nothing without its cost, so the two are combined together.
  combine(a, b) {
    if (a.cost === b.cost) return { cost: a.cost, routes: a.routes + b.routes }
    return a.cost < b.cost ? a : b
  },
  top: 'lowest',
}
