// PageRank as an update function, as GraphChi and BiShard run it. It is asynchronous: a vertex reads
// what earlier ones wrote in this same sweep. Divided by their total, the scores are those of `pagerank`.
//   graphmill run examples/async-pagerank.mjs examples/kitchen.csv --engine bishard

export const parameters = { damping: 0.85, tolerance: 1e-9, iterations: 200 }

const pagerank = ({ parameters: { damping, tolerance, iterations } }) => ({
  iterations,
  weights: false,
  aggregates: ['total', 'change'],

  update(vertex, run) {
    let heard = 0
    for (let edge = 0; edge < vertex.in.count; edge++) heard += vertex.in.value.get(edge)
    const score = 1 - damping + damping * heard
    run.add('total', score)
    run.add('change', Math.abs(score - vertex.value))
    vertex.value = score
    vertex.out.value.fill(score / vertex.out.count)
  },

  afterIteration(run) {
    if (run.totals.change <= tolerance * run.totals.total) run.stop()
  },
})

export { pagerank as psw, pagerank as bishard }
