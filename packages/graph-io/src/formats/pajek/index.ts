// Pajek: `*Vertices n` with numbered labels, then sections such as `*Arcs` and `*Edges`.

import { defineFormat } from '../../contract/format.js'
import type { ExportJob } from '../../contract/writer.js'
import type { PreviewLine } from '../../text/preview.js'
import { writeListing } from '../common/notations.js'
import { everyWeight, weightSpeller } from '../common/write.js'

const isCount = ({ tokens: [word, count = ''] }: PreviewLine) =>
  /^\*vertices$/i.test(word) && /^\d+$/.test(count)
const isSection = ({ tokens }: PreviewLine) => /^\*(vertices|network|arcs|edges)/i.test(tokens[0])

function write(job: ExportJob): Promise<void> {
  const { graph, ids } = job
  const weight = weightSpeller(job, ' ')
  if (!everyWeight(job, Number.isFinite))
    job.warn('Pajek has no infinite weights. They were written as "inf", which igraph refuses.')
  return writeListing(job, {
    header: `*Vertices ${graph.vertices}\n`,
    vertex: { start: (rank) => `${rank + 1} "${ids.nameOf(rank)}"`, end: '\n' },
    between: graph.directed ? '*Arcs\n' : '*Edges\n',
    edge: (from, to, value) => `${from + 1} ${to + 1}${weight(value)}\n`,
  })
}

export const pajek = defineFormat({
  name: 'pajek',
  extensions: ['net', 'paj'],
  accepts: ['columns'],
  recognise: {
    bySignature: ({ filled }, { isNamed }) =>
      filled.some(isCount) || (isNamed && filled.some(isSection)),
  },
  plan: async (context) => (await import('./parse.js')).planPajek(context),
  // Pajek, NetworkX and igraph agree on no escape, and some of them take these for one.
  writer: { sides: 'named', cannotHold: /["\n\r]|\\(\\|$)|&#\w+;/, write },
})
