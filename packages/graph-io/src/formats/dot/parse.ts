import { baselineMemory, formatCount, MIB, option, say } from '@graphmill/runtime/internal'
import { MAX_ATTRIBUTES } from '@graphmill/shard-format/internal'
import { MAX_NESTING } from '../../base/limits.js'
import type { Plan, PlanContext } from '../../contract/plan.js'
import { AttributeList } from '../../document/attribute-list.js'
import type { GraphCollector, Key } from '../../document/collector.js'
import { DeclaredKeys, keyOf } from '../../document/keys.js'
import { planDocument } from '../../document/plan-document.js'
import { type NamedValue, VertexValues } from '../../document/vertex-values.js'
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
/** Numbers that DOT has no way to write without quotes. */
const QUOTED_NUMBER = /^-?([\d.]+e[+-]\d+|inf(inity)?)$/i
/** As a label, it stands for the vertex's own name. */
const OWN_NAME = '\\N'

/** One side of an edge operator. */
type End = Key[] | Subgraph

/** The graph itself, or a subgraph that is open. */
interface Scope {
  subgraph: Subgraph
  /** Where its mentions start. */
  from: number
  /** Its own defaults for edges, over those that it inherits. */
  defaults: ReadonlyMap<string, string>
  nodeDefaults: NamedValue[]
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
  /** A vertex gets the defaults that hold where it is first named. */
  private readonly named: DeclaredKeys
  /** Those that wait for their defaults. */
  private readonly fresh = new Map<Key, NamedValue[]>()
  private hasLostDefaults = false
  /** Those that held wherever a vertex was named, or null if they differed or one was taken back. */
  private commonDefaults: NamedValue[] | null | undefined
  private emptyName: '' | typeof EMPTY_NAME | undefined

  constructor(
    private readonly input: Input,
    private readonly graph: GraphCollector,
    private readonly roomBytes: number,
  ) {
    this.lexer = new DotLexer(input)
    this.named = new DeclaredKeys(roomBytes)
    this.subgraphs = new Subgraphs(roomBytes, (what) => this.outOfRoom(what))
    this.scope = this.scopeOf(this.subgraphs.open(undefined, undefined))
  }

  *parse(): Generator<void> {
    const { lexer, graph } = this
    this.readHeader()
    while (!lexer.is('}') || this.outer.length > 0) {
      graph.offset = lexer.offset
      if (this.startStatement() && this.continueChain()) {
        const { scope } = this
        const { ends } = scope
        const [first, second] = ends
        if (ends.length === 1) yield* this.addVertices(first)
        else {
          const attributes = this.readEdgeAttributes()
          const isOneEdge = ends.length === 2 && isOneVertex(first) && isOneVertex(second)
          if (isOneEdge) graph.addEdge({ source: first[0], target: second[0], attributes })
          else yield* this.addAll(ends, attributes)
        }
        this.heldBytes -= scope.endBytes
        scope.ends = []
        scope.endBytes = 0
        if (this.outer.length === 0) this.subgraphs.dropUnnamed()
      }
      if (this.fresh.size > 0) yield* this.addFresh()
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
    if (this.hasLostDefaults && this.commonDefaults) graph.setVertexDefaults(this.commonDefaults)
    else if (this.hasLostDefaults) {
      const remedy =
        this.roomBytes < MOST_ROOM_BYTES ? say` Raise ${option('memory')} to keep them.` : ''
      graph.warn(
        say`${input.name} has too many names to tell where each first comes, so the later vertices did not get the defaults of "node [...]" as attributes.${remedy}`,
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
    const { nodeDefaults } = this.scope
    if (this.commonDefaults !== nodeDefaults)
      this.commonDefaults = this.commonDefaults === undefined ? nodeDefaults : null
    if (this.named.add(key) && nodeDefaults.length > 0) {
      if (this.named.isFull) this.hasLostDefaults = true
      else this.fresh.set(key, nodeDefaults)
    }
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
    this.scope = this.scopeOf(this.subgraphs.open(scope.subgraph, name), scope)
    lexer.expect('{')
  }

  private closeSubgraph(): void {
    const { subgraph, from } = this.scope
    this.subgraphs.close(subgraph, from)
    this.scope = this.outer.pop() as Scope
    this.lexer.advance()
    this.addEnd(subgraph)
  }

  private scopeOf(subgraph: Subgraph, outer?: Scope): Scope {
    const defaults = merged(outer?.defaults ?? new Map(), subgraph.defaults)
    const nodeDefaults = overlaid(outer?.nodeDefaults ?? [], subgraph.nodeDefaults)
    return {
      subgraph,
      from: this.subgraphs.position,
      defaults,
      nodeDefaults,
      ends: [],
      endBytes: 0,
    }
  }

  private readDefaults(): void {
    const { lexer, scope } = this
    const kind = lexer.token
    lexer.advance()
    if (!lexer.is('['))
      throw lexer.unexpected('"[" after a keyword, which needs quotes to be a name')
    if (kind === 'edge') {
      this.subgraphs.changeDefaults(scope.subgraph, (defaults) => this.readOfEdges(defaults))
      scope.defaults = merged(scope.defaults, scope.subgraph.defaults)
    } else if (kind === 'node') {
      const own = this.subgraphs.changeNodeDefaults(scope.subgraph, (defaults) =>
        this.readOfNodes(defaults),
      )
      scope.nodeDefaults = overlaid(scope.nodeDefaults, own)
    } else this.readLists()
  }

  /** With their defaults. */
  private readEdgeAttributes(): Scope['defaults'] {
    const own = this.lexer.is('[') ? this.readOfEdges(new AttributeList()) : undefined
    return merged(this.scope.defaults, own)
  }

  private readOfEdges(into: AttributeList): AttributeList {
    this.readLists((name, value) => into.set(name, value, this.lexer))
    return into
  }

  private readOfNodes(into: VertexValues): VertexValues {
    this.readLists((name, value, isQuoted) => {
      const isOwnName = name === 'label' && value === OWN_NAME
      into.set([name, isOwnName ? '' : value, isQuoted && !QUOTED_NUMBER.test(value)])
    })
    return into
  }

  private readLists(take?: (name: string, value: string, isQuoted: boolean) => void): void {
    const { lexer } = this
    while (lexer.skip('[')) {
      while (!lexer.skip(']')) {
        const name = lexer.expect('id', 'an attribute or "]"')
        const hasValue = lexer.skip('=')
        const isQuoted = hasValue && lexer.isQuoted
        const value = hasValue ? lexer.expect('id', 'a value') : 'true'
        take?.(name, value, isQuoted)
        if (!lexer.skip(',')) lexer.skip(';')
      }
    }
  }

  /** A statement without an operator. The members of a subgraph were added by its own statements. */
  private *addVertices(end: End): Generator<void> {
    const own = this.lexer.is('[') ? this.readOfNodes(new VertexValues()) : undefined
    if (own && this.commonDefaults?.some(([name]) => own.get(name) === ''))
      this.commonDefaults = null
    for (const key of Array.isArray(end) ? end : []) {
      const defaults = this.fresh.get(key)
      this.fresh.delete(key)
      this.graph.addVertex(key, undefined, defaults ? overlaid(defaults, own) : own)
      yield
    }
  }

  private *addFresh(): Generator<void> {
    for (const [key, defaults] of this.fresh) {
      this.graph.addVertex(key, undefined, defaults)
      yield
    }
    this.fresh.clear()
  }

  /** An edge from each vertex of an end to each of the next. */
  private *addAll(ends: End[], attributes: Scope['defaults']): Generator<void> {
    const { graph } = this
    const keysOf = (end: End) => (Array.isArray(end) ? end : this.subgraphs.membersOf(end))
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

/** Without the values that are empty, since those only take a default back. */
function overlaid(defaults: NamedValue[], own: VertexValues | undefined): NamedValue[] {
  if (!own) return defaults
  const all = [...defaults.filter(([name]) => own.get(name) === undefined), ...own]
  return all.filter(([, value]) => value !== '').slice(0, MAX_ATTRIBUTES + 1)
}

function merged(inherited: Scope['defaults'], own: AttributeList | undefined): Scope['defaults'] {
  if (!own) return inherited
  return inherited.size === 0 ? own.values : new Map([...inherited, ...own.values])
}
