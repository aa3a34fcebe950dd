// Gives each vertex the number of its interval's first.

const starts = {
  iterations: 1,
  weights: false,
  shared: { first: [Float64Array, 1] },
  beforeInterval(run, { first }) {
    run.shared.first[0] = first
  },
  update(vertex, run) {
    vertex.value = run.shared.first[0]
  },
}

export { starts as psw, starts as bishard }
