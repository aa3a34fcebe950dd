// An update function over mutable edges: greedy colouring, so that no two neighbours look alike.
//   graphmill run examples/colouring.mjs examples/kitchen.csv

const colouring = {
  direction: 'both',
  selective: true,
  vertexFields: { colour: Int32Array },
  // Each vertex shows its colour and its rank on its out-edges. Colours count from 1.
  edgeFields: { colour: Int32Array, rank: Uint32Array },

  update(vertex, run) {
    // A vertex gives way only to those before it in id order, so the answer is unique.
    const taken = new Set()
    for (let edge = 0; edge < vertex.in.count; edge++) {
      if (vertex.in.rank.get(edge) < vertex.rank) taken.add(vertex.in.colour.get(edge))
    }
    let colour = 1
    while (taken.has(colour)) colour++
    if (colour === vertex.colour) return

    vertex.colour = colour
    vertex.out.colour.fill(colour)
    vertex.out.rank.fill(vertex.rank)
    for (let edge = 0; edge < vertex.out.count; edge++) run.schedule(vertex.out.neighbour(edge))
  },
}

export { colouring as psw, colouring as bishard }
