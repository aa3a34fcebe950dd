// Node-link JSON, as NetworkX, d3, graphology, Cytoscape and others write it, or an array of edges.

import { defineFormat } from '../../contract/format.js'
import type { ExportJob } from '../../contract/writer.js'
import { extensionOf } from '../../files/input.js'
import { JSON_INFINITY, jsonIdSpeller, jsonKind, jsonWeightSpeller } from '../common/json.js'
import { byOpening } from '../common/opening.js'
import { eachEdge, eachVertex } from '../common/write.js'
import { valueSpellers, writtenAttributes } from '../common/write-attributes.js'
import { jsonl } from '../jsonl/index.js'

/** NetworkX's form, or Cytoscape's under its extension. */
function write(job: ExportJob): Promise<void> {
  const { graph, ids, path } = job
  const writer = job.create(path)
  const isCytoscape = extensionOf(path) === 'cyjs'
  const nameOf = (rank: number) => ids.nameOf(rank)
  const id = isCytoscape
    ? (rank: number) => JSON.stringify(nameOf(rank))
    : jsonIdSpeller(job, nameOf)
  const weight = jsonWeightSpeller(job)
  // NetworkX knows Cytoscape's nodes by their `value`.
  const reserved = isCytoscape ? /^(id|value)$/ : /^id$/
  const attributes = writtenAttributes(job, { format: 'This form of JSON', reserved })
  const values = valueSpellers(attributes, ({ name, type }) => {
    const key = `, ${JSON.stringify(name)}: `
    return type === 'number' || type === 'boolean'
      ? (text) => key + text.replace('Infinity', JSON_INFINITY)
      : (text) => key + JSON.stringify(text)
  })
  const hasNames = attributes.some(({ name }) => name === 'name')
  function start(rank: number): string {
    const [own, before] = [id(rank), rank > 0 ? ',\n' : '\n']
    if (!isCytoscape) return `${before}{"id": ${own}`
    return `${before}{"data": {"id": ${own}${hasNames ? '' : `, "name": ${own}`}, "value": ${own}`
  }
  let edges = 0
  function edge(from: number, to: number, value: number): string {
    const object = `{"source": ${id(from)}, "target": ${id(to)}${weight(value)}}`
    return (edges++ > 0 ? ',\n' : '\n') + (isCytoscape ? `{"data": ${object}}` : object)
  }
  function* pieces() {
    yield `{"directed": ${graph.directed}, "multigraph": false, `
    yield isCytoscape ? '"data": {}, "elements": {\n' : '"graph": {},\n'
    yield '"nodes": ['
    yield* eachVertex(job, { start, values, end: isCytoscape ? '}}' : '}' })
    yield '\n],\n"edges": ['
    yield* eachEdge(job, writer, edge)
    yield isCytoscape ? '\n]}}\n' : '\n]}\n'
  }
  return writer.writeText(pieces())
}

export const json = defineFormat({
  name: 'json',
  extensions: ['json', 'cyjs'],
  accepts: jsonl.accepts,
  recognise: byOpening((text, clues) => jsonKind(text, clues) === 'json'),
  plan: async (context) => (await import('./plan.js')).planJson(context),
  records: jsonl.records,
  writer: { sides: 'named', holdsAttributes: true, write },
})
