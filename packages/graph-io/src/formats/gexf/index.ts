// GEXF, Gephi's format. Versions 1.1 to 1.3 are read, and 1.2, which most tools take, is written.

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

const ROOT = '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n'

/** As XML Schema spells it. */
const double = (value: number) => (Number.isFinite(value) ? value : value > 0 ? 'INF' : '-INF')

function write(job: ExportJob): Promise<void> {
  const { directed, weights } = job.graph
  const writer = job.create(job.path)
  const id = xmlIdSpeller(job)
  const all = xmlAttributes(job)
  const label =
    all.find(({ name }) => name === 'label') ?? all.find(({ name }) => /^label$/i.test(name))
  // A node's own label has no type, and no other spelling of its name.
  const attributes = all.filter(({ name, type }) => name !== 'label' || type !== 'text')
  // Gephi knows a column by its id, so numbers keep ours apart from its own, such as `id`.
  const values = valueSpellers(
    attributes,
    (_, index) => (text) => `<attvalue for="${index}" value="${escaped(text)}"/>`,
  )
  function start(rank: number): string {
    const shown = label ? `"${escaped(label.textAt(rank))}"` : id(rank)
    return `      <node id=${id(rank)}${shown === '""' ? '' : ` label=${shown}`}`
  }
  let edges = 0
  function* lines() {
    yield `${XML_DECLARATION}${ROOT}`
    yield `  <graph defaultedgetype="${directed ? 'directed' : 'undirected'}" mode="static">\n`
    if (attributes.length > 0) {
      yield '    <attributes class="node" mode="static">\n'
      for (const [index, each] of attributes.entries())
        yield `      <attribute id="${index}" title="${escaped(each.name)}" type="${xmlType(each)}"/>\n`
      yield '    </attributes>\n'
    }
    yield '    <nodes>\n'
    yield* eachVertex(job, {
      start,
      values,
      before: ['><attvalues>', ''],
      end: '/>\n',
      endOfValues: '</attvalues></node>\n',
    })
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
  writer: { sides: 'named', holdsAttributes: true, cannotHold: NOT_IN_XML, write },
})
