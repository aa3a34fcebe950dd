// The picture, as the page's script works with it.

import { byProminence } from '../picture/labels.js'
import type { Links, PageData } from '../picture/picture.js'

export interface Neighbour {
  mark: number
  weight?: number
}

export interface Model extends PageData {
  links: Links
  /** The marks' numbers, largest first. */
  order: number[]
  /** For each mark, where its links lead, and where those that enter it come from. */
  outgoing: Neighbour[][]
  incoming: Neighbour[][]
}

export function modelOf(data: PageData): Model {
  const { marks } = data
  const outgoing = marks.map(({ to, weights }) =>
    to.map((mark, i) => ({ mark, weight: weights?.[i] })),
  )
  const incoming = marks.map((): Neighbour[] => [])
  for (const [source, own] of outgoing.entries())
    for (const { mark, weight } of own) incoming[mark].push({ mark: source, weight })
  const all = outgoing.flat()
  const links = {
    sources: Uint32Array.from(outgoing.flatMap((own, source) => own.map(() => source))),
    targets: Uint32Array.from(all, ({ mark }) => mark),
    weights: Float64Array.from(all, ({ weight }) => weight ?? 1),
  }
  return { ...data, links, order: byProminence(marks), outgoing, incoming }
}
