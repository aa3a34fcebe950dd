// A path, as `run` and `path` print it.

import { attributeCell, type Ranks } from '@graphmill/runner/internal'
import type { Attribute } from '@graphmill/shard-format/internal'

/** A step at a time, with `opening` before the first. */
export function* drawnPath(
  names: Iterable<string>,
  ranks: Ranks,
  label: Attribute | undefined,
  opening: string,
): Generator<string> {
  let step = 0
  for (const name of names) {
    const cell = label ? attributeCell(label, ranks.at(step) as number) : null
    yield (step++ > 0 ? ' → ' : opening) + (cell === null ? name : `${name} (${cell})`)
  }
}
