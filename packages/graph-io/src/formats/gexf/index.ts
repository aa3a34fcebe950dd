// GEXF, Gephi's format. Versions 1.1 to 1.3 are read, and 1.2, which most tools take, is written.

import { defineFormat } from '../../contract/format.js'
import type { ExportJob } from '../../contract/writer.js'
import { planDocument } from '../../document/plan-document.js'
import { eachEdge, eachIndex } from '../common/write.js'
import { byRoot, NOT_IN_XML, XML_DECLARATION, xmlIdSpeller } from '../common/xml.js'

const ROOT = '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n'

/** As XML Schema spells it. */
const double = (value: number) => (Number.isFinite(value) ? value : value > 0 ? 'INF' : '-INF')

function write(job: ExportJob): Promise<void> {
  const { vertices, directed, weights } = job.graph
  const writer = job.create(job.path)
  const id = xmlIdSpeller(job)
  let edges = 0
  function* lines() {
    yield `${XML_DECLARATION}${ROOT}`
    yield `  <graph defaultedgetype="${directed ? 'directed' : 'undirected'}" mode="static">\n`
    yield '    <nodes>\n'
    yield* eachIndex(vertices, (rank) => `      <node id=${id(rank)} label=${id(rank)}/>\n`)
    yield '    </nodes>\n    <edges>\n'
    yield* eachEdge(job, writer, (from, to, weight) => {
      const rest = weights ? ` weight="${double(weight)}"` : ''
      return `      <edge id="${edges++}" source=${id(from)} target=${id(to)}${rest}/>\n`
    })
    yield '    </edges>\n  </graph>\n</gexf>\n'
  }
  return writer.writeText(lines())
}

export const gexf = defineFormat({
  name: 'gexf',
  extensions: ['gexf'],
  accepts: ['columns'],
  recognise: byRoot('gexf'),
  async plan(context) {
    const { parseGexf } = await import('./parse.js')
    return planDocument(context, {
      description: 'GEXF',
      hasDefaultWeight: true,
      listsVertices: true,
      parse: (input, graph) => parseGexf(input, graph, context.options),
    })
  },
  writer: { sides: 'named', cannotHold: NOT_IN_XML, write },
})
