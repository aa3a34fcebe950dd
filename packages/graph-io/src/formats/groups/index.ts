// Groups: each line lists vertices that are all linked to each other, such as the cast of a film.

import { areEqual } from '../../base/bytes.js'
import { defineFormat } from '../../contract/format.js'
import { type Plan, type PlanContext, partOf, type Reader } from '../../contract/plan.js'
import { commentMarks } from '../../contract/read-options.js'
import { parseDelimiter } from '../../table/dialect.js'
import { BLANKS, type Dialect, Rows } from '../../table/rows.js'
import { addSpelledEdge, addSpelledVertex, checkId } from '../../text/ids.js'
import { shapeOf } from '../../text/preview.js'

/** It takes lines of so many different lengths to tell groups from a table. */
const LEAST_WIDTHS = 6

async function planGroups({ preview, options }: PlanContext): Promise<Plan> {
  const delimiter = options.delimiter === undefined ? BLANKS : parseDelimiter(options.delimiter)
  const comments = commentMarks(options)
  return {
    description: 'groups of linked vertices',
    directed: false,
    parts: [partOf(groupsReader, (await preview()).input, { delimiter, comments })],
  }
}

const groupsReader: Reader<Dialect> = {
  name: 'groups',
  read({ thread, input, sink, tally, forEachPiece }, dialect) {
    const rows = new Rows(input, dialect)
    const { starts, ends } = rows
    forEachPiece(rows, () => {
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

export const groups = defineFormat({
  name: 'groups',
  extensions: [],
  accepts: ['delimiter', 'comments'],
  recognise: {
    byShape(preview) {
      const { isRagged, kinds } = shapeOf(preview)
      return isRagged && kinds >= LEAST_WIDTHS && { taken: 'groups', other: 'adjacency-list' }
    },
  },
  plan: planGroups,
  readers: [groupsReader],
})
