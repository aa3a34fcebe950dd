import type { Steps } from './steps.js'
import type { StoredLists } from './stored-lists.js'
import { walkOf } from './walk.js'

/** Writes up to `most` of a list's neighbours after the first `skipped`, which are whole chunks. Returns how many. */
export type Decoder = (vertex: number, skipped: number, most: number) => number

function copying(window: Uint32Array): Steps {
  return {
    isPartial: true,
    step(count, _vertex, other) {
      window[count] = other
      return count + 1
    },
    close: (count) => count,
  }
}

export function decoderOf(list: StoredLists, window: Uint32Array): Decoder {
  const walk = walkOf({ ...list, weights: undefined }, copying, window)
  return (vertex, skipped, most) => walk(vertex, vertex + 1, skipped, most)
}
