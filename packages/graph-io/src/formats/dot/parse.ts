import { baselineMemory, formatCount, MIB, option, say } from '@graphmill/runtime/internal'
import { MAX_NESTING } from '../../base/limits.js'
import type { Plan, PlanContext } from '../../contract/plan.js'
import { AttributeList } from '../../document/attribute-list.js'
import type { GraphCollector, Key } from '../../document/collector.js'
import { keyOf } from '../../document/keys.js'
import { planDocument } from '../../document/plan-document.js'
import { placeOf } from '../../files/faults.js'
import type { Input } from '../../files/input.js'
import { furtherGraph } from '../common/notations.js'
import { DotLexer } from './lexer.js'
import { bytesOf, type Subgraph, Subgraphs } from './subgraphs.js'

/** Mentions, names and open statements each get this share, as the heap grows to a few times that. */
const SHARE_OF_SPARE_MEMORY = 1 / 12
const [LEAST_ROOM_BYTES, MOST_ROOM_BYTES] = [2 * MIB, 256 * MIB]
const BYTES_PER_END = 64
/** Two long lists of vertices must not fill the disk with the edges between them. */
const MAX_EDGES_PER_OPERATOR = 2 ** 26
/** Stands for the empty name, which drawings give to an invisible vertex. */
const EMPTY_NAME = '""'

/** One side of an edge operator. */
type End = Key[] | Subgraph

/** The graph itself, or a subgraph that is open. */
interface Scope {
  subgraph: Subgraph
  /** Where its mentions start. */
  from: number
  /** Its own defaults for edges, over those that it inherits. */
  defaults: ReadonlyMap<string, string>
  /** Of the statement that is being read. Its attributes come last, so its edges must wait. */
  ends: End[]
  endBytes: number
}

export async function planDot(context: PlanContext): Promise<Plan> {
  const spareBytes = (context.memoryBytes - baselineMemory(2)) * SHARE_OF_SPARE_MEMORY
  const roomBytes = Math.min(MOST_ROOM_BYTES, Math.max(LEAST_ROOM_BYTES, spareBytes))
  let parser: DotParser | undefined
  const plan = await planDocument(context, {
    description: 'DOT',
    hasDefaultWeight: true,
    parse(input, graph) {
      parser = new DotParser(input, graph, roomBytes)
      return parser.parse()
    },
  })
  const mayOverride = parser?.isStrict && plan.weighted && !context.options.duplicates
  return {
    ...plan,
    review(found) {
      plan.review?.(found)
      if (!mayOverride || found.repeats === 0) return
      context.warn(
        say`This strict graph repeats edges. Graphviz keeps the last weight that is given, but the smallest was kept. Pass ${option('duplicates')} to choose.`,
      )
    },
  }
}

class DotParser {
  isStrict = false
  private readonly lexer: DotLexer
  private readonly subgraphs: Subgraphs
  private readonly outer: Scope[] = []
  private scope: Scope
  private heldBytes = 0
  private emptyName: '' | typeof EMPTY_NAME | undefined

  constructor(
    private readonly input: Input,
    private readonly graph: GraphCollector,
    private readonly roomBytes: number,
  ) {
    this.lexer = new DotLexer(input)
    this.subgraphs = new Subgraphs(roomBytes, (what) => this.outOfRoom(what))
    this.scope = this.scopeOf(this.subgraphs.open(undefined, undefined), new Map())
  }

  *parse(): Generator<void> {
    const { lexer, graph } = this
    this.readHeader()
    while (!lexer.is('}') || this.outer.length > 0) {
      graph.offset = lexer.offset
      if (this.startStatement() && this.continueChain()) {
        const { scope } = this
        const { ends } = scope
        const attributes = this.readAttributes(ends.length > 1)
        const [first, second] = ends
        const isOneEdge = ends.length === 2 && isOneVertex(first) && isOneVertex(second)
        if (isOneEdge) graph.addEdge({ source: first[0], target: second[0], attributes })
        else yield* this.addAll(ends, attributes)
        this.heldBytes -= scope.endBytes
        scope.ends = []
        scope.endBytes = 0
        if (this.outer.length === 0) this.subgraphs.dropUnnamed()
      }
      yield
    }
    this.readTrailer()
  }

  private readHeader(): void {
    const { lexer } = this
    lexer.advance()
    this.isStrict = lexer.skip('strict')
    this.graph.directed = lexer.skip('digraph')
    if (!this.graph.directed) lexer.expect('graph', '"graph" or "digraph", with which DOT starts')
    lexer.skip('id')
    lexer.expect('{')
  }

  private readTrailer(): void {
    const { lexer, graph, input } = this
    do lexer.advance()
    while (lexer.is(';'))
    if (lexer.is('strict') || lexer.is('graph') || lexer.is('digraph'))
      graph.warn(furtherGraph(input, lexer.offset))
    else if (!lexer.is('end')) throw lexer.unexpected('nothing after the "}" that closes the graph')
    if (lexer.splitAt !== undefined) {
      graph.warn(
        `${placeOf(input, lexer.splitAt)} has a number that runs into other text, and they were read as two names, as in Graphviz. Put quotes round it if it is one.`,
      )
    }
    if (this.emptyName === '')
      graph.warn(`The vertex with the empty name got the id ${EMPTY_NAME}.`)
  }

  /** True if it leaves a statement with at least one end to go on with. */
  private startStatement(): boolean {
    const { lexer } = this
    switch (lexer.token) {
      case 'id': {
        const name = lexer.advance()
        if (!lexer.skip('=')) return this.readVertices(name)
        lexer.expect('id', 'a value')
        return false
      }
      case '}':
        this.closeSubgraph()
        return true
      case '{':
      case 'subgraph':
        this.openSubgraph()
        return false
      case 'graph':
      case 'node':
      case 'edge':
        this.readDefaults()
        return false
      default:
        lexer.expect(';', 'a statement or "}"')
        return false
    }
  }

  /** False if a subgraph interrupts the statement, which then goes on when that is closed. */
  private continueChain(): boolean {
    const { lexer, graph } = this
    while (lexer.is('->') || lexer.is('--')) {
      if (lexer.is('->') !== graph.directed)
        throw lexer.unexpected(graph.directed ? '"->" in a digraph' : '"--" in an undirected graph')
      lexer.advance()
      if (lexer.is('{') || lexer.is('subgraph')) {
        this.openSubgraph()
        return false
      }
      this.readVertices(lexer.expect('id', 'a vertex or a subgraph'))
    }
    return true
  }

  /** One end: vertices with commas between them. A port only says where an edge is drawn. */
  private readVertices(firstName: string): true {
    const { lexer } = this
    const keys = [this.vertex(firstName)]
    for (;;) {
      while (lexer.skip(':')) lexer.expect('id', 'a port')
      if (!lexer.skip(',')) break
      keys.push(this.vertex(lexer.expect('id', 'a vertex')))
    }
    this.addEnd(keys)
    return true
  }

  private vertex(name: string): Key {
    if (name === '' || name === EMPTY_NAME) {
      this.emptyName ??= name
      if (this.emptyName !== name) throw this.graph.fault('a vertex has the empty name. Name it.')
    }
    const key = keyOf(name || EMPTY_NAME)
    this.hold(bytesOf(key))
    if (this.outer.length > 0) this.subgraphs.mention(key)
    return key
  }

  private addEnd(end: End): void {
    this.scope.ends.push(end)
    this.hold(Array.isArray(end) ? BYTES_PER_END : 4 * BYTES_PER_END)
  }

  private hold(bytes: number): void {
    this.scope.endBytes += bytes
    this.heldBytes += bytes
    if (this.heldBytes > this.roomBytes) throw this.outOfRoom('the vertices of this statement')
  }

  private openSubgraph(): void {
    const { lexer, scope } = this
    const name = lexer.skip('subgraph') && lexer.is('id') ? lexer.advance() : undefined
    if (this.outer.push(scope) > MAX_NESTING)
      throw lexer.tokenFault(
        `subgraphs are nested beyond the limit of ${MAX_NESTING}. Check for a missing "}".`,
      )
    this.scope = this.scopeOf(this.subgraphs.open(scope.subgraph, name), scope.defaults)
    lexer.expect('{')
  }

  private closeSubgraph(): void {
    const { subgraph, from } = this.scope
    this.subgraphs.close(subgraph, from)
    this.scope = this.outer.pop() as Scope
    this.lexer.advance()
    this.addEnd(subgraph)
  }

  private scopeOf(subgraph: Subgraph, inherited: Scope['defaults']): Scope {
    const defaults = merged(inherited, subgraph.defaults)
    return { subgraph, from: this.subgraphs.position, defaults, ends: [], endBytes: 0 }
  }

  private readDefaults(): void {
    const { lexer, scope } = this
    const isForEdges = lexer.is('edge')
    lexer.advance()
    if (!lexer.is('['))
      throw lexer.unexpected('"[" after a keyword, which needs quotes to be a name')
    if (isForEdges) {
      this.subgraphs.changeDefaults(scope.subgraph, (defaults) => this.readLists(defaults))
      scope.defaults = merged(scope.defaults, scope.subgraph.defaults)
    } else this.readLists()
  }

  /** Those of edges, with their defaults. */
  private readAttributes(areOfEdges: boolean): Scope['defaults'] {
    const own = areOfEdges && this.lexer.is('[') ? new AttributeList() : undefined
    this.readLists(own)
    return merged(this.scope.defaults, own)
  }

  private readLists(into?: AttributeList): void {
    const { lexer } = this
    while (lexer.skip('[')) {
      while (!lexer.skip(']')) {
        const name = lexer.expect('id', 'an attribute or "]"')
        const value = lexer.skip('=') ? lexer.expect('id', 'a value') : 'true'
        into?.set(name, value, lexer)
        if (!lexer.skip(',')) lexer.skip(';')
      }
    }
  }

  /** An edge from each vertex of an end to each of the next. */
  private *addAll(ends: End[], attributes: Scope['defaults']): Generator<void> {
    const { graph } = this
    const keysOf = (end: End) => (Array.isArray(end) ? end : this.subgraphs.membersOf(end))
    // The members of a subgraph were added by its own statements.
    if (ends.length === 1 && !Array.isArray(ends[0])) return
    let sources: Key[] = []
    for (const end of ends) {
      const targets = keysOf(end)
      if (sources.length * targets.length > MAX_EDGES_PER_OPERATOR) {
        throw graph.fault(
          `one operator stands for more than the limit of ${formatCount(MAX_EDGES_PER_OPERATOR)} edges. Split the statement.`,
        )
      }
      for (const target of targets) {
        if (sources.length === 0) {
          graph.addVertex(target)
          yield
        }
        for (const source of sources) {
          graph.addEdge({ source, target, attributes })
          yield
        }
      }
      sources = targets
    }
  }

  private outOfRoom(what: string): Error {
    const remedy =
      this.roomBytes < MOST_ROOM_BYTES
        ? say`Raise ${option('memory')}, or write the edges one by one.`
        : 'Write the edges one by one.'
    return this.lexer.tokenFault(say`${what} do not fit in memory. ${remedy}`)
  }
}

const isOneVertex = (end: End): end is Key[] => Array.isArray(end) && end.length === 1

function merged(inherited: Scope['defaults'], own: AttributeList | undefined): Scope['defaults'] {
  if (!own) return inherited
  return inherited.size === 0 ? own.values : new Map([...inherited, ...own.values])
}
