import { plural } from '@graphmill/runtime/internal'
import type { GraphCollector } from '../../document/collector.js'
import { VertexValues } from '../../document/vertex-values.js'
import type { Input } from '../../files/input.js'
import { parseXml, type XmlAttributes, type XmlElement } from '../common/xml-parser.js'
import {
  Allowance,
  Declarations,
  declaration,
  detailsOf,
  directionIn,
  valueElement,
  valuesOfTag,
} from '../common/xml-values.js'

const EDGE_DEFAULTS = { directed: true, undirected: false }
const BOOLEANS = { true: true, false: false, 1: true, 0: false }
const DETAILS = ['id', 'directed', 'sourceport', 'targetport']
const STRUCTURAL = new Set(['source', 'target', ...DETAILS])

export function* parseGraphml(input: Input, graph: GraphCollector): Generator<void> {
  const [keys, nodeKeys] = [new Declarations(graph, 'edge'), new Declarations(graph, 'node')]
  const counts = { graphs: 0, nested: 0, edges: 0, hyperedges: 0, locators: 0, lateKeys: 0 }

  function key(attributes: XmlAttributes): XmlElement | undefined {
    const kind = attributes.for ?? 'all'
    const kinds =
      kind === 'all'
        ? [keys, nodeKeys]
        : kind === 'edge'
          ? [keys]
          : kind === 'node'
            ? [nodeKeys]
            : []
    if (kinds.includes(keys) && counts.edges > 0 && counts.graphs === 1) counts.lateKeys++
    const isLeftOut = 'attr.list' in attributes || 'yfiles.type' in attributes
    return declaration(
      kinds,
      attributes.id,
      attributes['attr.name'],
      isLeftOut ? 'list' : attributes['attr.type'],
    )
  }

  /** `directed` is the default of its edges. */
  function graphElement(directed: boolean): XmlElement {
    return {
      child(name, attributes) {
        if (name === 'edge') return edge(attributes, directed)
        if (name === 'key') return key(attributes)
        if (name === 'hyperedge') counts.hyperedges++
        return name === 'node' ? node(attributes, directed) : inner(name, attributes, directed)
      },
    }
  }

  function node({ id = '' }: XmlAttributes, directed: boolean): XmlElement {
    if (id === '') graph.addVertex(id)
    let values = new VertexValues()
    let isAdded = false
    function add(): void {
      if (!isAdded) nodeKeys.addVertexDefaults(values)
      if (!isAdded || values.size > 0) graph.addVertex(id, undefined, values)
      isAdded = true
    }
    return {
      child(name, attributes) {
        if (name === 'data')
          return valueElement((text) => values.set(nodeKeys.valueOf(attributes.key, text)))
        // No node's values are held while those within it are read.
        if (name === 'graph') {
          add()
          values = new VertexValues()
        }
        return inner(name, attributes, directed)
      },
      close: add,
    }
  }

  /** A node or an edge may hold a graph, or point to one. */
  function inner(name: string, attributes: XmlAttributes, outer: boolean): XmlElement | undefined {
    if (name === 'locator') counts.locators++
    if (name !== 'graph') return undefined
    counts.nested++
    return graphElement(directionIn(graph, attributes, 'edgedefault', EDGE_DEFAULTS) ?? outer)
  }

  function edge(attributes: XmlAttributes, byDefault: boolean): XmlElement {
    const { source = '', target = '' } = attributes
    const directed = directionIn(graph, attributes, 'directed', BOOLEANS) ?? byDefault
    const values = valuesOfTag(attributes, STRUCTURAL)
    const details = detailsOf(graph, attributes, DETAILS)
    const allowance = new Allowance(graph, 'the values of an edge')
    let isAdded = false
    counts.edges++
    function add(): void {
      if (isAdded) return
      isAdded = true
      keys.addDefaults(values)
      const stated = directed === graph.directed ? undefined : directed
      graph.addEdge({ source, target, directed: stated, attributes: values, details })
      values.clear()
    }
    return {
      child(name, attributes) {
        // An edge's data comes above its graph, so no edge is held while another is read.
        if (name === 'graph') add()
        if (name !== 'data') return inner(name, attributes, byDefault)
        if (isAdded) throw graph.fault("this <data> is below its edge's <graph>. Move it above.")
        const title = keys.nameOf(attributes.key)
        return {
          text(value) {
            allowance.spend(title.length + value.length)
            if (value.trim() !== '')
              values.set(title, keys.isText(attributes.key) ? value : value.trim())
          },
        }
      },
      close: add,
    }
  }

  yield* parseXml(input, graph, 'graphml', {
    child(name, attributes) {
      if (name === 'key') return key(attributes)
      if (name === 'node' || name === 'edge')
        throw graph.fault(`this ${name} is outside any <graph>. Put it into one.`)
      if (name !== 'graph' || ++counts.graphs > 1) return undefined
      graph.directed = directionIn(graph, attributes, 'edgedefault', EDGE_DEFAULTS) ?? true
      return graphElement(graph.directed)
    },
  })

  const { graphs, nested, hyperedges, locators, lateKeys } = counts
  const tell = (what: string) => graph.warn(`${input.name} has ${what}`)
  if (graphs === 0) throw graph.fault('there is no <graph> in the file. Check that it is whole.')
  if (graphs > 1) tell(`${plural(graphs, 'graph')}. Only the first was read.`)
  if (nested > 0)
    tell(
      `${plural(nested, 'nested graph')}. All was read as one graph, with each group as a vertex.`,
    )
  if (hyperedges > 0) tell(`${plural(hyperedges, 'hyperedge')}. Hyperedges were left out.`)
  if (locators > 0) tell(`${plural(locators, 'locator')}. What a locator points to is not fetched.`)
  if (lateKeys > 0)
    tell('a <key> below its first edge. Such a key does not apply to the edges above it.')
}
