import type { ListScanner, StretchVisitor } from './list-scanner.js'

const BUFFERED_ARCS = 2 ** 12

/**
 * Reads a directed graph as simple and undirected: a vertex's two lists as one, without itself. A
 * neighbour that is linked both ways comes once, with both weights.
 */
export class SimpleScanner {
  private readonly targets = new Uint32Array(BUFFERED_ARCS)
  private readonly weights: Float64Array | undefined

  constructor(
    private readonly out: ListScanner,
    private readonly inward: ListScanner,
  ) {
    this.weights = out.weights && new Float64Array(BUFFERED_ARCS)
  }

  /** It reads the lists. */
  degree(vertex: number): number {
    let degree = 0
    this.scan(vertex, (_, from, to) => {
      degree += to - from
    })
    return degree
  }

  scan(vertex: number, visit: StretchVisitor): void {
    const { out, inward, targets, weights } = this
    const { targets: a, weights: aWeights } = out
    const { targets: b, weights: bWeights } = inward
    let [outArc, inArc] = [out.start(vertex), inward.start(vertex)]
    const [outEnd, inEnd] = [out.start(vertex + 1), inward.start(vertex + 1)]
    while (outArc < outEnd && inArc < inEnd) {
      const [outFrom, inFrom] = [out.seek(outArc), inward.seek(inArc)]
      const [outTo, inTo] = [out.placeUpTo(outEnd), inward.placeUpTo(inEnd)]
      let [i, j, count] = [outFrom, inFrom, 0]
      // Without a branch on which list is next, which no processor can foresee.
      while (i < outTo && j < inTo && count < BUFFERED_ARCS) {
        const takesOut = +(a[i] <= b[j])
        const takesIn = +(b[j] <= a[i])
        const target = (b[j] ^ ((a[i] ^ b[j]) & -takesOut)) >>> 0
        targets[count] = target
        if (weights && aWeights && bWeights)
          weights[count] = (takesOut ? aWeights[i] : 0) + (takesIn ? bWeights[j] : 0)
        count += +(target !== vertex)
        i += takesOut
        j += takesIn
      }
      outArc += i - outFrom
      inArc += j - inFrom
      if (count > 0) visit(targets, 0, count, weights)
    }

    // A self-loop is in both lists, so what is left of one has none.
    const [rest, end] = outArc < outEnd ? [out, outEnd] : [inward, inEnd]
    for (let arc = rest === out ? outArc : inArc; arc < end; ) {
      const from = rest.seek(arc)
      const to = rest.placeUpTo(end)
      visit(rest.targets, from, to, rest.weights)
      arc += to - from
    }
  }
}
