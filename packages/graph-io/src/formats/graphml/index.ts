// GraphML, as yEd, Gephi, Cytoscape, NetworkX, igraph and graph databases write it.

import { quoted } from '@graphmill/runtime/internal'
import { defineFormat } from '../../contract/format.js'
import type { ExportJob } from '../../contract/writer.js'
import { planDocument } from '../../document/plan-document.js'
import { eachEdge, eachVertex } from '../common/write.js'
import { valueSpellers } from '../common/write-attributes.js'
import {
  byRoot,
  escaped,
  NOT_IN_XML,
  XML_DECLARATION,
  xmlAttributes,
  xmlIdSpeller,
  xmlType,
} from '../common/xml.js'

const ROOT = '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
const WEIGHT_KEY = '  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>\n'
/** Gephi gives a node its place, size and colour by these, and makes no column of them. */
const DRAWN_BY_GEPHI = /^([xyz](pos)?|size|[rgb]|color)$/i

function write(job: ExportJob): Promise<void> {
  const { directed, weights } = job.graph
  const writer = job.create(job.path)
  const id = xmlIdSpeller(job)
  const attributes = xmlAttributes(job)
  const values = valueSpellers(
    attributes,
    (_, index) => (text) => `<data key="d${index}">${escaped(text)}</data>`,
  )
  const drawn = attributes.filter(({ name }) => DRAWN_BY_GEPHI.test(name))
  if (drawn.length > 0) {
    job.warn(
      `In GraphML, Gephi draws the nodes by ${drawn.map(({ name }) => quoted(name)).join(', ')}, and shows no such column. Export to GEXF for that.`,
    )
  }
  function* lines() {
    yield `${XML_DECLARATION}${ROOT}${weights ? WEIGHT_KEY : ''}`
    for (const [index, each] of attributes.entries())
      yield `  <key id="d${index}" for="node" attr.name="${escaped(each.name)}" attr.type="${xmlType(each)}"/>\n`
    yield `  <graph edgedefault="${directed ? 'directed' : 'undirected'}">\n`
    yield* eachVertex(job, {
      start: (rank) => `    <node id=${id(rank)}`,
      values,
      before: ['>', ''],
      end: '/>\n',
      endOfValues: '</node>\n',
    })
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
  writer: { sides: 'named', holdsAttributes: true, cannotHold: NOT_IN_XML, write },
})
