// The checkpoints beside this file belong to its exact bytes, so it must never change.

export const psw = {
  iterations: 3,
  selective: true,
  update(vertex, run) {
    for (let edge = 0; edge < vertex.in.count; edge++) vertex.value += vertex.in.value.get(edge)
    vertex.out.value.fill(vertex.value + 1)
    run.schedule(vertex.number)
  },
}
