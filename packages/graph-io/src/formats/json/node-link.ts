// Reads a document with a list of nodes and one of edges. The edges come first, wherever they are,
// since they show what identifies a node.

import { formatCount, option, plural, quoted, say } from '@graphmill/runtime/internal'
import type { Findings } from '../../contract/plan.js'
import type { ReadOptions } from '../../contract/read-options.js'
import type { GraphCollector, Key } from '../../document/collector.js'
import { malformed, malformedFile } from '../../files/faults.js'
import type { Input } from '../../files/input.js'
import { NO_COLUMN } from '../../table/columns.js'
import { CLOSE_BRACKET, END, JsonTokens, OPEN_BRACKET } from '../common/json-tokens.js'
import { Entries } from './entries.js'
import { Ends, ID_NAMES, LABEL_NAMES, Matches } from './node-ids.js'
import { type List, type Outline, Outliner } from './outline.js'

export class NodeLinkDocument {
  private readonly ends = new Ends()
  /** Of the nodes that go by their ids. */
  private readonly ids = { count: 0, hasNumbers: false, hasStrings: false }

  constructor(
    private readonly input: Input,
    private readonly graph: GraphCollector,
    private readonly options: ReadOptions,
  ) {}

  *parse(): Generator<void> {
    const { graph } = this
    const outline = yield* this.outline()
    const { nodes, edges, adjacency, elements } = outline
    graph.directed = outline.directed ?? true
    if (edges?.count) yield* this.each(edges, (edge) => this.addEdge(edge))
    else if (elements?.count) return yield* this.each(elements, (entry) => this.addElement(entry))
    else if (adjacency?.count && nodes) yield* this.addAdjacency(nodes, adjacency)
    else if (adjacency?.count) throw this.noGraph()
    if (nodes?.count) yield* this.addNodes(nodes)
  }

  /** Nodes with one id have become one vertex. */
  review({ vertices, undeclared }: Findings): void {
    const { input, ids } = this
    const repeats = ids.count - (vertices - undeclared.count)
    if (repeats <= 0) return
    if (ids.hasNumbers && ids.hasStrings) {
      throw malformedFile(
        input,
        'two nodes have the same id, or ids such as 1 and "1", which would be one vertex. Give each node an id of its own.',
      )
    }
    this.graph.warn(
      `${input.name} has ${plural(repeats, 'node')} with the id of an earlier one. Each id is one vertex.`,
    )
  }

  private *outline(): Generator<void, Outline> {
    const { input, graph } = this
    const tokens = new JsonTokens(input)
    const outline = yield* new Outliner(tokens, graph).outline()
    if (tokens.peek() !== END) {
      throw tokens.fault(
        tokens.at,
        say`more follows the end of the JSON. Keep one graph in a file, or pass ${option('format', 'jsonl')} if each line is an edge.`,
      )
    }
    if (!outline) throw this.noGraph()
    const { edges, adjacency, elements, hyperedges, others, spareEdges, unknownList } = outline
    const tell = (what: string) => graph.warn(`${input.name} has ${what}`)
    if (!edges && !adjacency && !elements && !hyperedges) {
      if (unknownList === undefined) tell('nodes but no list of edges.')
      else {
        throw malformedFile(
          input,
          `there are nodes, but no "edges" or "links". Rename ${quoted(unknownList)} if it holds the edges.`,
        )
      }
    }
    if (others > 0) tell(`${plural(others + 1, 'graph')}. Only the first was read.`)
    if (hyperedges?.count)
      tell(`${plural(hyperedges.count, 'hyperedge')}. Hyperedges were left out.`)
    if (edges && spareEdges !== undefined)
      tell(`both ${quoted(edges.key)} and ${quoted(spareEdges)}. Only the first was read.`)
    return outline
  }

  private noGraph() {
    return malformedFile(
      this.input,
      'this JSON has no list called "edges", "links" or "elements", so it shows no graph. Save the graph in node-link form, or its edges as an array of records (orient="records" in pandas).',
    )
  }

  /** Stops once `visit` returns true. */
  private *each(list: List, visit: (entry: Entries) => unknown): Generator<void> {
    const entries = new Entries(this.input, list.offset)
    while (entries.next()) {
      this.graph.offset = entries.offset
      if (visit(entries) === true) return
      yield
    }
  }

  private addEdge(edge: Entries): void {
    const columns = edge.endsOf()
    if (!columns || edge.items > 3) {
      throw this.graph.fault(
        'this edge does not show its two ends. Call them "source" and "target", or "from" and "to".',
      )
    }
    const [source, target] = [edge.idIn(columns[0]), edge.idIn(columns[1])]
    this.ends.note(source)
    this.ends.note(target)
    const attributes = edge.attributes(columns)
    this.graph.addEdge({ source, target, directed: directionOf(edge), attributes })
  }

  /** Cytoscape's one list of both. */
  private addElement(element: Entries): void {
    const group = element.value('group')
    if (group === 'edges' || (group !== 'nodes' && element.endsOf())) this.addEdge(element)
    else this.addNode(element, 'data.id')
  }

  /** NetworkX lists the neighbours of each node in turn, and so an undirected edge twice. */
  private *addAdjacency(nodes: List, adjacency: List): Generator<void> {
    const { input, graph } = this
    const node = new Entries(input, nodes.offset)
    const neighbour = new Entries(input, adjacency.offset)
    const { tokens } = neighbour
    const takesBoth = graph.directed || this.options.directed
    graph.offset = adjacency.offset
    if (nodes.count !== adjacency.count || tokens.peek() !== OPEN_BRACKET)
      throw graph.fault('"adjacency" must have one list for each node. Correct it.')
    for (tokens.enter(CLOSE_BRACKET); node.next(); tokens.next(CLOSE_BRACKET)) {
      if (tokens.peek() !== OPEN_BRACKET) throw tokens.unexpected('a list of neighbours')
      const source = this.idOf(node, 'id')
      while (neighbour.next()) {
        graph.offset = neighbour.offset
        const target = this.idOf(neighbour, 'id')
        const attributes = neighbour.attributes([neighbour.find('id')])
        if (takesBoth || `${source}` <= `${target}`) graph.addEdge({ source, target, attributes })
        yield
      }
      yield
    }
  }

  private *addNodes(nodes: List): Generator<void> {
    const { graph, input, ends } = this
    const matches = new Matches(ends)
    let isKeyed = false
    yield* this.each(nodes, (node) => {
      isKeyed = node.key !== undefined
      return isKeyed || matches.add(node)
    })
    if (!isKeyed && matches.arePositions(nodes.count)) {
      if (matches.isDoubtful) {
        graph.warn(
          `Not all ends of the edges in ${input.name} are ids of its nodes, so they were taken as positions in the list of nodes, from 0.`,
        )
      }
      const { idName } = matches
      const names = idName === undefined ? LABEL_NAMES : [idName]
      return yield* this.each(nodes, (node) => {
        const column = names.map((name) => node.filled(name)).find((each) => each !== NO_COLUMN)
        const label = column === undefined ? undefined : `${node.idIn(column)}`
        graph.addVertex(node.index, label, node.vertexValues())
      })
    }
    const name = matches.best()
    if (isKeyed || name !== undefined)
      return yield* this.each(nodes, (node) => this.addNode(node, name))
    if (ends.areNumbers && ends.greatest < 0)
      return yield* this.each(nodes, (node) =>
        graph.addVertex(node.index, undefined, node.vertexValues()),
      )
    graph.offset = nodes.offset
    throw graph.fault(
      ends.areNumbers
        ? `the nodes have no ids, and an edge names position ${formatCount(ends.greatest)}, though they count from 0 to ${formatCount(nodes.count - 1)}. Give each node an "id".`
        : 'the nodes have no "id", and nothing else in them matches the ends of the edges. Give each node an "id".',
    )
  }

  private addNode(node: Entries, name = ID_NAMES[0]): void {
    const { ids } = this
    const values = node.vertexValues(
      node.key === undefined && ID_NAMES.includes(name) ? name : undefined,
    )
    this.graph.addVertex(node.key ?? this.idOf(node, name), undefined, values)
    ids.count++
    if (node.key !== undefined || node.isQuoted[node.find(name)]) ids.hasStrings = true
    else ids.hasNumbers = true
  }

  private idOf(node: Entries, name: string): Key {
    const column = node.filled(name)
    if (column !== NO_COLUMN) return node.idIn(column)
    throw malformed(
      this.input,
      node.offset,
      `this node has no ${quoted(name || 'id')} that is a string, a number or a list. Give it one.`,
    )
  }
}

/** As graphology, the JSON Graph Format and Gephi's tables have it. */
function directionOf(edge: Entries): boolean | undefined {
  if (edge.value('undirected') === 'true') return false
  const directed = edge.value('directed') ?? edge.value('data.directed')
  if (directed === 'true' || directed === 'false') return directed === 'true'
  const type = (edge.value('type') ?? edge.value('Type'))?.toLowerCase()
  return type === 'undirected' || type === 'directed' ? type === 'directed' : undefined
}
