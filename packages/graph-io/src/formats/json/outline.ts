// A first pass over a JSON document, which finds where its graph is. The members of an object may
// come in any order, and the graph may be wrapped in other objects.

import { KIB } from '@graphmill/runtime/internal'
import { OPEN_BRACE } from '../../base/bytes.js'
import { CLOSE_BRACE, CLOSE_BRACKET, type JsonTokens, OPEN_BRACKET } from '../common/json-tokens.js'

/** How many objects may be round the graph. */
const MAX_WRAPPERS = 3
const BYTES_BETWEEN_PAUSES = 64 * KIB
/** Arrays within arrays are skipped an item at a time down to here, so that a stop is heeded. */
const PAUSING_DEPTH = 2
const KEY_BYTES = 64

const ROLES = new Map<string, Role>([
  ['nodes', 'nodes'],
  ['vertices', 'nodes'],
  ['edges', 'edges'],
  ['links', 'edges'],
  ['relationships', 'edges'],
  ['rels', 'edges'],
  ['adjacency', 'adjacency'],
  ['elements', 'elements'],
  ['hyperedges', 'hyperedges'],
])

type Role = 'nodes' | 'edges' | 'adjacency' | 'elements' | 'hyperedges'

/** An array, or an object whose keys are the ids. */
export interface List {
  key: string
  offset: number
  count: number
}

export interface Outline extends Partial<Record<Role, List>> {
  directed?: boolean
  /** The key of a further list of edges. */
  spareEdges?: string
  /** The key of a list that has no known role. */
  unknownList?: string
  /** How many graphs the document has beside this one. */
  others: number
  depth: number
}

/** Of two candidates, one with edges is the graph, and then the outer one. */
function rankOf({ nodes, edges, adjacency, elements, depth }: Outline): number {
  if (edges?.count || adjacency?.count || elements?.count) return depth
  return nodes || edges || elements ? MAX_WRAPPERS + 1 + depth : Infinity
}

function better(best: Outline | undefined, next: Outline | undefined): Outline | undefined {
  if (!best || !next) return best ?? next
  if (rankOf(next) === rankOf(best)) best.others += 1 + next.others
  return rankOf(next) < rankOf(best) ? next : best
}

export class Outliner {
  constructor(
    private readonly tokens: JsonTokens,
    /** Is told how far the pass has come, before each pause. */
    private readonly progress: { offset: number },
  ) {}

  /** Of the next value. Undefined if that holds no graph. */
  *outline(depth = 0): Generator<void, Outline | undefined> {
    const { tokens } = this
    const own: Outline = { others: 0, depth }
    if (tokens.peek() === OPEN_BRACKET) return { ...own, elements: yield* this.list('') }
    if (tokens.peek() !== OPEN_BRACE) throw tokens.unexpected('an object or an array')
    let inner: Outline | undefined
    for (let more = tokens.enter(CLOSE_BRACE); more; more = tokens.next(CLOSE_BRACE)) {
      const key = tokens.key(KEY_BYTES)
      const word = key.toLowerCase()
      const first = tokens.peek()
      const role = ROLES.get(word)
      const isObject = first === OPEN_BRACE
      if (!isObject && first !== OPEN_BRACKET) this.noteDirection(own, word)
      else if (word === 'options' && isObject) yield* this.options(own)
      else if (role && !(role === 'elements' && isObject))
        this.noteList(own, role, yield* this.list(key))
      else if (isObject && depth < MAX_WRAPPERS)
        inner = better(inner, yield* this.outline(depth + 1))
      else if (word === 'graphs' && !isObject && depth < MAX_WRAPPERS)
        inner = better(inner, yield* this.graphs(depth + 1))
      else if ((yield* this.list(key)).count > 0 && !isObject && word !== 'graph')
        own.unknownList ??= key
      if (this.isDue()) yield
    }
    const best = better(rankOf(own) < Infinity ? own : undefined, inner)
    if (best) best.directed ??= own.directed
    return best
  }

  private *graphs(depth: number): Generator<void, Outline | undefined> {
    const { tokens } = this
    let best: Outline | undefined
    for (let more = tokens.enter(CLOSE_BRACKET); more; more = tokens.next(CLOSE_BRACKET)) {
      best = better(best, yield* this.outline(depth))
      if (this.isDue()) yield
    }
    return best
  }

  /** graphology states the direction here. */
  private *options(own: Outline): Generator<void> {
    const { tokens } = this
    for (let more = tokens.enter(CLOSE_BRACE); more; more = tokens.next(CLOSE_BRACE)) {
      this.noteDirection(own, tokens.key(KEY_BYTES))
      if (this.isDue()) yield
    }
  }

  private noteDirection(own: Outline, key: string): void {
    const value = this.tokens.text(KEY_BYTES).toLowerCase()
    if (/^(is_?)?directed$/.test(key) && value !== '')
      own.directed = !['false', '0'].includes(value)
    else if (key === 'type' && value === 'undirected') own.directed ??= false
  }

  private noteList(own: Outline, role: Role, list: List): void {
    if (!own[role]?.count) own[role] = list
    else if (list.count > 0) own.spareEdges = list.key
  }

  private *list(key: string, depth = 0): Generator<void, List> {
    const { tokens } = this
    const close = tokens.peek() === OPEN_BRACE ? CLOSE_BRACE : CLOSE_BRACKET
    const list = { key, offset: tokens.offset, count: 0 }
    for (let more = tokens.enter(close); more; more = tokens.next(close), list.count++) {
      if (close === CLOSE_BRACE) tokens.key(0)
      if (depth < PAUSING_DEPTH && tokens.peek() === OPEN_BRACKET) yield* this.list(key, depth + 1)
      else tokens.skip()
      if (this.isDue()) yield
    }
    return list
  }

  private isDue(): boolean {
    const { offset } = this.tokens
    if (offset < this.progress.offset + BYTES_BETWEEN_PAUSES) return false
    this.progress.offset = offset
    return true
  }
}
