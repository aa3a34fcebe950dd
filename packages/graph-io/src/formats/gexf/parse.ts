import { option, say } from '@graphmill/runtime/internal'
import type { ReadOptions } from '../../contract/read-options.js'
import type { GraphCollector } from '../../document/collector.js'
import type { Input } from '../../files/input.js'
import { normalised } from '../../table/column-names.js'
import { Allowance, Declarations, directionIn, valuesOfTag } from '../common/xml-edges.js'
import { parseXml, type XmlAttributes, type XmlElement } from '../common/xml-parser.js'

const EDGE_TYPES = { directed: true, undirected: false, mutual: false }
/** `mixed` is in no version, but some programs write it. */
const DEFAULT_TYPES = { ...EDGE_TYPES, mixed: true }
const TIMES = ['start', 'end', 'startopen', 'endopen', 'timestamp', 'timestamps', 'intervals']
const STRUCTURAL = new Set(['id', 'source', 'target', 'type', ...TIMES])

const isTimed = (attributes: XmlAttributes) => TIMES.some((name) => name in attributes)
/** Version 1.1 calls them slices. */
const isSpells = (name: string) => name === 'spells' || name === 'slices'

export function* parseGexf(
  input: Input,
  graph: GraphCollector,
  { columns }: ReadOptions,
): Generator<void> {
  const declared = new Declarations(graph)
  const weightName = columns?.length === 2 ? undefined : normalised(`${columns?.[2] ?? 'weight'}`)
  const seen = { graphs: 0, times: false, changingWeights: false, hierarchy: false }

  const declarations: XmlElement = {
    child: (name, { id, title }) =>
      name === 'attribute' ? declared.declare(id, title) : undefined,
  }

  /** The graph, its lists and its nodes, any of which may hold more nodes and edges. */
  const container: XmlElement = {
    child(name, attributes) {
      if (name === 'edge') return edge(attributes)
      if (name === 'node') return addNode(attributes)
      if (name === 'attributes') return attributes.class === 'edge' ? declarations : undefined
      return name === 'nodes' || name === 'edges' ? container : undefined
    },
  }

  const node: XmlElement = {
    child(name, attributes) {
      seen.times ||= isSpells(name)
      seen.hierarchy ||= name === 'nodes' || name === 'node' || name === 'parents'
      return container.child?.(name, attributes)
    },
  }

  function addNode(attributes: XmlAttributes): XmlElement {
    graph.addVertex(attributes.id ?? '')
    seen.times ||= isTimed(attributes)
    seen.hierarchy ||= attributes.pid !== undefined
    return node
  }

  function edge(attributes: XmlAttributes): XmlElement {
    const { source = '', target = '' } = attributes
    const directed = directionIn(graph, attributes, 'type', EDGE_TYPES)
    const values = valuesOfTag(attributes, STRUCTURAL)
    const timedWeights: [string, string][] = []
    const allowance = new Allowance(graph, 'the values of an edge')
    seen.times ||= isTimed(attributes)
    const element: XmlElement = {
      child(name, attributes) {
        seen.times ||= isSpells(name)
        if (name !== 'attvalue') return name === 'attvalues' ? list : undefined
        const { value = '' } = attributes
        const title = declared.nameOf(attributes.for ?? attributes.id)
        const hasTime = isTimed(attributes)
        allowance.spend(title.length + value.length)
        seen.times ||= hasTime
        if (value === '') return undefined
        if (hasTime && normalised(title) === weightName) timedWeights.push([title, value])
        else if (!values.has(title)) values.set(title, value)
        return undefined
      },
      close() {
        declared.addDefaults(values)
        if (timedWeights.length === 0)
          graph.addEdge({ source, target, directed, attributes: values })
        // Of two attributes with one name, the first counts.
        for (const weight of timedWeights)
          graph.addEdge({ source, target, directed, attributes: [weight, ...values] })
        seen.changingWeights ||= timedWeights.length > 1
      },
    }
    const list: XmlElement = { child: element.child }
    return element
  }

  yield* parseXml(input, graph, 'gexf', {
    child(name, attributes) {
      if (name !== 'graph' || ++seen.graphs > 1) return undefined
      graph.directed = directionIn(graph, attributes, 'defaultedgetype', DEFAULT_TYPES) ?? true
      return container
    },
  })

  const { name } = input
  if (seen.graphs === 0)
    throw graph.fault('there is no <graph> in the file. Check that it is whole.')
  if (seen.graphs > 1) graph.warn(`${name} has several graphs. Only the first was read.`)
  if (seen.hierarchy)
    graph.warn(
      `The nodes of ${name} have parents. All are vertices, and no edge joins one to its parent.`,
    )
  if (seen.times)
    graph.warn(`${name} changes over time. Every vertex and edge that it ever has was read.`)
  if (seen.changingWeights) {
    graph.warn(
      say`Each weight that an edge has over time counts as a repeat of the edge, so ${option('duplicates')} chooses among them. By default the smallest is kept.`,
    )
  }
}
