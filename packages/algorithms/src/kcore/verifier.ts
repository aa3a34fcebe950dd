import type { Verifier } from '../shared/check.js'
import { simpleGraphBytes } from '../shared/lists.js'

/** Batagelj and Zaveršnik's bins, which take out one vertex of least degree at a time. */
export const verifier: Verifier = {
  bytes: simpleGraphBytes,
  verify(check) {
    const { offsets, targets } = check.loadSimple()
    const degrees = new Uint32Array(check.values.length).map((_, v) => offsets[v + 1] - offsets[v])
    const order = degrees.map((_, vertex) => vertex).sort((a, b) => degrees[a] - degrees[b])
    const [places, binStarts] = [0, 1].map(() => new Uint32Array(degrees.length + 1))
    for (let place = order.length - 1; place >= 0; place--) {
      places[order[place]] = place
    }
    for (
      let degree = 1, last = degrees[order[order.length - 1]], place = 0;
      degree <= last;
      degree++
    ) {
      while (degrees[order[place]] < degree) place++
      binStarts[degree] = place
    }
    for (let place = 0; place < order.length; place++) {
      const vertex = order[place]
      check.progress(place, order.length)
      for (const other of targets.subarray(offsets[vertex], offsets[vertex + 1])) {
        if (degrees[other] <= degrees[vertex]) continue
        const front = binStarts[degrees[other]--]++
        const swapped = order[front]
        order[places[other]] = swapped
        places[swapped] = places[other]
        order[front] = other
        places[other] = front
      }
    }
    check.expectValues(degrees)
    check.expectSummary({ maxCore: degrees.reduce((most, core) => Math.max(most, core), 0) })
  },
}
