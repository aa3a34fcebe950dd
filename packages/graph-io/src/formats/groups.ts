// Groups: each line lists vertices that are all linked to each other, such as the cast of a film.

import { type Plan, type PlanContext, partOf, type Reader } from '../plan.js'
import { commentMarks } from '../read-options.js'
import { parseDelimiter } from '../table/dialect.js'
import { BLANKS, type Dialect, Rows } from '../table/rows.js'
import { areEqual } from '../text/bytes.js'
import { addSpelledEdge, addSpelledVertex, checkId } from '../text/ids.js'

export async function planGroups({ sample, options }: PlanContext): Promise<Plan> {
  const delimiter = options.delimiter === undefined ? BLANKS : parseDelimiter(options.delimiter)
  const comments = commentMarks(options)
  return {
    description: 'groups of linked vertices',
    directed: options.directed ?? false,
    weighted: false,
    bipartite: false,
    parts: [partOf(groupsReader, (await sample()).input, { delimiter, comments })],
  }
}

export const groupsReader: Reader<Dialect> = {
  name: 'groups',
  read({ thread, input, sink, tally, forEachPiece }, dialect) {
    const rows = new Rows(input, dialect)
    const { starts, ends } = rows
    forEachPiece((start, end) => {
      rows.seek(start, end)
      while (rows.next()) {
        if (rows.marker !== 'none') continue
        const { bytes, width } = rows
        for (let a = 0; a < width; a++) checkId(rows, starts[a], ends[a], 'member')
        for (let a = 0; a < width; a++) {
          thread.throwIfStopped()
          addSpelledVertex(sink, bytes, starts[a], ends[a], 0)
          for (let b = a + 1; b < width; b++) {
            if (areEqual(bytes, starts[a], ends[a], starts[b], ends[b])) continue
            addSpelledEdge(sink, bytes, starts[a], ends[a], starts[b], ends[b], 1)
            tally.entries++
          }
        }
      }
    })
  },
}
