// PageRank that keeps up with a stream of edges. It rests when the ranks have settled, wakes with each
// change, and ends with the stream. Add --commit to keep the changes in the store.
//   printf 'milk bread\n- wheat flour\n' | graphmill run examples/stream-pagerank.mjs examples/kitchen.csv --stream -

export const parameters = { damping: 0.85, tolerance: 1e-10 }

export const psw = ({ parameters: { damping, tolerance } }) => ({
  evolving: true,
  weights: false,
  aggregates: ['change', 'stranded'],

  update(vertex, run) {
    // What vertices without out-edges had is spread over all.
    let heard = run.totals.stranded / run.vertices
    for (let edge = 0; edge < vertex.in.count; edge++) heard += vertex.in.value.get(edge)
    const rank = (1 - damping) / run.vertices + damping * heard
    run.add('change', Math.abs(rank - vertex.value))
    vertex.value = rank
    if (vertex.out.count === 0) run.add('stranded', rank)
    else {
      // A share that is not yet on its edge, as after a change, is still on its way.
      const share = rank / vertex.out.count
      for (let edge = 0; edge < vertex.out.count; edge++)
        run.add('change', Math.abs(share - vertex.out.value.get(edge)))
      vertex.out.value.fill(share)
    }
  },

  afterIteration(run) {
    if (run.totals.change < tolerance) run.stop()
  },

  summary: ({ vertices, edges }) => ({ vertices, edges }),
})
