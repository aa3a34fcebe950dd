// One edge to a line, with blanks between its fields. Text that no format recognises is read as this.

import { defineFormat } from '../../contract/format.js'
import type { ExportJob } from '../../contract/writer.js'
import { extensionOf } from '../../files/input.js'
import { UNDIRECTED_MARK } from '../../text/preview.js'
import { headerForText, plainTable, tableReadBack, writeTable } from '../common/tables.js'

/** GAP's reader, whose extensions these are, stops at a comment. */
const allowsComments = ({ path }: ExportJob) => !['el', 'wel'].includes(extensionOf(path))

export const edgeList = defineFormat({
  name: 'edge-list',
  aliases: ['edgelist', 'snap'],
  extensions: ['txt', 'el', 'wel', 'edges', 'edgelist'],
  ...plainTable(' ', {
    losesIsolated: true,
    readsAsDirected: (job) => job.graph.directed || !allowsComments(job),
    readBack: tableReadBack,
    write(job) {
      const mark = !job.graph.directed && allowsComments(job) ? UNDIRECTED_MARK : ''
      return writeTable(job, ' ', mark + headerForText(job))
    },
  }),
})
