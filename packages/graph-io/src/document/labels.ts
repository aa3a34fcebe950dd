// Puts labels in the place of keys. Each pass over the edges takes as many labels as memory holds.

import { baselineMemory, collectGarbage, MIB, removeTree } from '@graphmill/runtime/internal'
import { TAB } from '../base/bytes.js'
import type { PlanContext } from '../contract/plan.js'
import type { Input } from '../files/input.js'
import { Rows } from '../table/rows.js'
import { inQuotes } from '../text/fields.js'

export const SCRATCH_DIALECT = { delimiter: TAB, comments: '', quotes: true }

/** An entry of a map, and a string's header. */
const BYTES_PER_LABEL = 128
/** The heap grows to a few times what is live before it is collected. */
const HEAP_GROWTH = 4
const [LEAST_BYTES, MOST_BYTES] = [2 * MIB, 1024 * MIB]

/** Undefined if an edge has an end that is no vertex. */
export async function withLabels(
  edges: Input,
  vertices: Input,
  { opener, memoryBytes }: PlanContext,
): Promise<Input | undefined> {
  const spareBytes = (memoryBytes - baselineMemory(2)) / HEAP_GROWTH
  const roomBytes = Math.min(MOST_BYTES, Math.max(LEAST_BYTES, spareBytes))
  const listed = new Rows(vertices, SCRATCH_DIALECT)
  let table = edges
  for (let hasMore = listed.next(), keysLeft = 1; keysLeft > 0; ) {
    if (!hasMore) return undefined
    const labels = new Map<number, string>()
    let bytes = 0
    for (; hasMore && bytes < roomBytes; hasMore = listed.next()) {
      const label = inQuotes(listed.text(1))
      labels.set(Number(listed.text(0)), label)
      bytes += BYTES_PER_LABEL + 2 * label.length
    }
    const before = table
    const rows = new Rows(before, SCRATCH_DIALECT)
    function endIn(column: number): string {
      const text = rows.text(column)
      const label = rows.isQuoted[column] ? inQuotes(text) : labels.get(Number(text))
      if (label === undefined) keysLeft++
      return label ?? text
    }
    keysLeft = 0
    table = await opener.copy(before.name, { phase: 'labelling', total: before.end }, (writer) => {
      function* lines() {
        while (rows.next()) {
          writer.done = rows.offset
          yield `${endIn(0)}\t${endIn(1)}\t${rows.text(2)}\t${rows.text(3)}\n`
        }
      }
      return writer.writeText(lines())
    })
    if (before !== edges) removeTree(before.path)
    labels.clear()
    if (bytes > LEAST_BYTES) collectGarbage()
  }
  return table
}
