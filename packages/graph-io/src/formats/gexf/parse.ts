import { option, quoted, say } from '@graphmill/runtime/internal'
import type { ReadOptions } from '../../contract/read-options.js'
import type { GraphCollector } from '../../document/collector.js'
import { VertexValues } from '../../document/vertex-values.js'
import type { Input } from '../../files/input.js'
import { normalised } from '../../table/column-names.js'
import { parseXml, type XmlAttributes, type XmlElement } from '../common/xml-parser.js'
import {
  Allowance,
  Declarations,
  declaration,
  detailsOf,
  directionIn,
  valuesOfTag,
} from '../common/xml-values.js'

const EDGE_TYPES = { directed: true, undirected: false, mutual: false }
/** `mixed` is in no version, but some programs write it. */
const DEFAULT_TYPES = { ...EDGE_TYPES, mixed: true }
const TIMES = ['start', 'end', 'startopen', 'endopen', 'timestamp', 'timestamps', 'intervals']
const DETAILS = ['id', 'type', ...TIMES]
const STRUCTURAL = new Set(['source', 'target', ...DETAILS])

const isTimed = (attributes: XmlAttributes) => TIMES.some((name) => name in attributes)
/** Version 1.1 calls them slices. */
const isSpells = (name: string) => name === 'spells' || name === 'slices'

export function* parseGexf(
  input: Input,
  graph: GraphCollector,
  { columns }: ReadOptions,
): Generator<void> {
  const [declared, ofNodes] = [new Declarations(graph, 'edge'), new Declarations(graph, 'node')]
  const weightName = columns?.length === 2 ? undefined : normalised(`${columns?.[2] ?? 'weight'}`)
  const seen = { graphs: 0, times: false, changingWeights: false, hierarchy: false }

  let changingAttribute: string | undefined

  const declarations = (kind: Declarations): XmlElement => ({
    child: (name, { id, title, type }) =>
      name === 'attribute' ? declaration([kind], id, title, type) : undefined,
  })

  /** The graph, its lists and its nodes, any of which may hold more nodes and edges. */
  const container: XmlElement = {
    child(name, attributes) {
      if (name === 'edge') return edge(attributes)
      if (name === 'node') return node(attributes)
      if (name === 'attributes') {
        const kind = attributes.class ?? 'node'
        return kind === 'edge' || kind === 'node'
          ? declarations(kind === 'edge' ? declared : ofNodes)
          : undefined
      }
      return name === 'nodes' || name === 'edges' ? container : undefined
    },
  }

  function node(attributes: XmlAttributes): XmlElement {
    const { id = '', label } = attributes
    if (id === '') graph.addVertex(id)
    seen.times ||= isTimed(attributes)
    seen.hierarchy ||= attributes.pid !== undefined
    let values = new VertexValues()
    let isAdded = false
    function add(): void {
      if (!isAdded) {
        if (label && !values.get('label')) values.set(['label', label, true])
        ofNodes.addVertexDefaults(values)
      }
      if (!isAdded || values.size > 0) graph.addVertex(id, undefined, values)
      isAdded = true
    }
    function attvalue(attributes: XmlAttributes): undefined {
      const value = ofNodes.valueOf(attributes.for ?? attributes.id, attributes.value ?? '')
      const before = values.get(value[0])
      if (!before) values.set(value)
      else if (before !== value[1]) changingAttribute ??= value[0]
    }
    const list: XmlElement = {
      child: (name, attributes) => (name === 'attvalue' ? attvalue(attributes) : undefined),
    }
    return {
      child(name, attributes) {
        if (name === 'attvalues') return list
        if (name === 'attvalue') return attvalue(attributes)
        const holdsNodes = name === 'nodes' || name === 'node'
        seen.times ||= isSpells(name)
        seen.hierarchy ||= holdsNodes || name === 'parents'
        // No node's values are held while those within it are read.
        if (holdsNodes) {
          add()
          values = new VertexValues()
        }
        return container.child?.(name, attributes)
      },
      close: add,
    }
  }

  function edge(attributes: XmlAttributes): XmlElement {
    const { source = '', target = '' } = attributes
    const directed = directionIn(graph, attributes, 'type', EDGE_TYPES)
    const values = valuesOfTag(attributes, STRUCTURAL)
    const details = detailsOf(graph, attributes, DETAILS)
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
          graph.addEdge({ source, target, directed, attributes: values, details })
        // Of two attributes with one name, the first counts.
        for (const weight of timedWeights)
          graph.addEdge({ source, target, directed, attributes: [weight, ...values], details })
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
  if (changingAttribute !== undefined)
    graph.warn(
      `A node of ${name} has several values for ${quoted(changingAttribute)}. Each attribute keeps its first.`,
    )
  if (seen.changingWeights) {
    graph.warn(
      say`Each weight that an edge has over time counts as a repeat of the edge, so ${option('duplicates')} chooses among them. By default the smallest is kept.`,
    )
  }
}
