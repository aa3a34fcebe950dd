// GraphChi's adjlist: each line is a vertex, the number of its out-neighbours, then those.

import { defineFormat } from '../../contract/format.js'
import { shapeOf, UNDIRECTED_MARK } from '../../text/preview.js'
import { ADJACENCY_MARK, adjacencyList, planAdjacency } from '../adjacency-list/index.js'
import { writeLists } from '../common/write.js'

/** The comment with which our own exports name their format. */
const MARK = '# GraphChi adjlist'

export const graphChiAdjlist = defineFormat({
  name: 'graphchi-adjlist',
  aliases: ['adjlist'],
  extensions: [],
  accepts: adjacencyList.accepts,
  recognise: {
    bySignature: ({ comments }) => comments.includes(MARK) && !comments.includes(ADJACENCY_MARK),
    byShape(preview, { suggested }) {
      const { filled } = preview
      const hasCounts = filled.every(
        (line) => line.allWholeNumbers && Number(line.tokens[1]) === line.width - 2,
      )
      if (filled.length === 0 || !hasCounts) return false
      if (suggested === 'adjacency-list') return { taken: 'graphchi-adjlist', other: suggested }
      return shapeOf(preview).kinds > 1 && filled.length > 2
    },
  },
  plan: (context) => planAdjacency(context, true),
  writer: {
    numbersFrom: 0,
    weights: 'none',
    write(job) {
      const header = `${job.graph.directed ? '' : UNDIRECTED_MARK}${MARK}\n`
      return writeLists(job, header, String, (vertex, degree) => `${vertex} ${degree}`)
    },
  },
})
