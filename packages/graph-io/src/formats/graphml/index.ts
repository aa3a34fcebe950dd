// GraphML, as yEd, Gephi, Cytoscape, NetworkX, igraph and graph databases write it.

import { defineFormat } from '../../contract/format.js'
import type { ExportJob } from '../../contract/writer.js'
import { planDocument } from '../../document/plan-document.js'
import { eachEdge, eachIndex } from '../common/write.js'
import { byRoot, NOT_IN_XML, XML_DECLARATION, xmlIdSpeller } from '../common/xml.js'

const ROOT = '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
const WEIGHT_KEY = '  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>\n'

function write(job: ExportJob): Promise<void> {
  const { vertices, directed, weights } = job.graph
  const writer = job.create(job.path)
  const id = xmlIdSpeller(job)
  function* lines() {
    yield `${XML_DECLARATION}${ROOT}${weights ? WEIGHT_KEY : ''}`
    yield `  <graph edgedefault="${directed ? 'directed' : 'undirected'}">\n`
    yield* eachIndex(vertices, (rank) => `    <node id=${id(rank)}/>\n`)
    yield* eachEdge(job, writer, (from, to, weight) => {
      const rest = weights ? `><data key="weight">${weight}</data></edge>` : '/>'
      return `    <edge source=${id(from)} target=${id(to)}${rest}\n`
    })
    yield '  </graph>\n</graphml>\n'
  }
  return writer.writeText(lines())
}

export const graphml = defineFormat({
  name: 'graphml',
  extensions: ['graphml'],
  accepts: ['columns'],
  recognise: byRoot('graphml'),
  async plan(context) {
    const { parseGraphml: parse } = await import('./parse.js')
    return planDocument(context, { description: 'GraphML', listsVertices: true, parse })
  },
  writer: { sides: 'named', cannotHold: NOT_IN_XML, write },
})
