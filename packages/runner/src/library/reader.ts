// Synchronous questions about one place in a graph.

import { DIRECTIONS, type Direction } from '@graphmill/engine/internal'
import type { Id } from '@graphmill/graph-io/internal'
import { ResourceError, UsageError } from '@graphmill/runtime'
import {
  checkNames,
  checkOption,
  formatBytes,
  type Message,
  type OptionType,
  oneOf,
  option,
  SWITCH,
  say,
  wholeNumber,
} from '@graphmill/runtime/internal'
import { type AttributeCell, attributeCell } from '../job/attributes.js'
import type { Release } from '../job/ref-counted.js'
import type { PathOptions, Questions } from '../questions/questions.js'
import { Outgrown } from '../questions/reached.js'
import { releaseWhenCollected } from './lifetime.js'
import { asLibraryError } from './options.js'

/**
 * Answers at once, on the calling thread, also while jobs run. It keeps the graph that it was made
 * on. Ids come back as text. An id that is no vertex is an error, except in `has` and `weight`.
 */
export interface Reader {
  has(id: Id): boolean
  /** The number of its edges, as the algorithm `degree` counts them. The default direction is `both`. */
  degree(id: Id, options?: { direction?: Direction }): number
  /** Each attribute by its name. A date is in ISO form, and a missing value is null. */
  attributes(id: Id): Record<string, AttributeCell>
  /** In id order, each once. The default direction is `out`. */
  neighbours(id: Id, options?: { direction?: Direction }): string[]
  /** The vertex and all within `hops` of it, whichever way the edges run, in id order. Default: 1 hop. */
  around(id: Id, hops?: number): string[]
  /** Undefined if there is no such edge. In a graph without weights an edge weighs 1. */
  weight(source: Id, target: Id): number | undefined
  /** A shortest path with both its ends, or null if there is none. */
  path(from: Id, to: Id, options?: PathOptions): { path: string[]; length: number } | null
  /** Lets go of its version of the graph now, and not only when it is collected. */
  close(): Promise<void>
  [Symbol.asyncDispose](): Promise<void>
}

/** One version of a graph, for as long as it is open. */
export interface Readable {
  readonly questions: Questions
  /** What its searches may take at the moment. */
  readonly searchBytes: number
}

const DIRECTION = { direction: oneOf(DIRECTIONS) }
const PATH_OPTIONS = { weighted: SWITCH, ...DIRECTION }
const HOPS = wholeNumber(0)

function checked<Options extends object>(
  call: string,
  types: Record<string, OptionType>,
  options: Options | undefined,
): Partial<Options> {
  if (options === undefined) return {}
  try {
    checkNames(options, Object.keys(types), call)
    for (const name in types) checkOption(name, types[name], Reflect.get(options, name))
    return options
  } catch (error) {
    throw asLibraryError(error)
  }
}

export class GraphReader implements Reader {
  /** The graph is only kept, since it closes when it is collected. */
  #source: { readable: Readable; graph: object } | undefined
  readonly #release: Release

  constructor(readable: Readable, release: Release, graph: object) {
    this.#source = { readable, graph }
    this.#release = releaseWhenCollected(this, release)
  }

  has(id: Id): boolean {
    return this.#open.questions.store.ids.rankOf(String(id)) >= 0
  }

  degree(id: Id, options?: { direction?: Direction }): number {
    const { direction } = checked('degree', DIRECTION, options)
    const { questions } = this.#open
    return questions.degree(questions.rankOf(String(id)), direction)
  }

  attributes(id: Id): Record<string, AttributeCell> {
    const { questions } = this.#open
    const rank = questions.rankOf(String(id))
    return Object.fromEntries(
      questions.store.attributes.map((each) => [each.name, attributeCell(each, rank)]),
    )
  }

  neighbours(id: Id, options?: { direction?: Direction }): string[] {
    const { direction } = checked('neighbours', DIRECTION, options)
    const { questions } = this.#open
    return questions.neighbours(questions.rankOf(String(id)), direction)
  }

  around(id: Id, hops = 1): string[] {
    if (hops !== Infinity) checked('around', { hops: HOPS }, { hops })
    const { questions } = this.#open
    try {
      return questions.store.ids.namesOf(questions.around(questions.rankOf(String(id)), hops))
    } catch (error) {
      throw this.#explained(
        error,
        say`bfs with ${option('source')} and ${option('direction', 'both')}`,
      )
    }
  }

  weight(source: Id, target: Id): number | undefined {
    const { questions } = this.#open
    const from = questions.store.ids.rankOf(String(source))
    const to = questions.store.ids.rankOf(String(target))
    return from < 0 || to < 0 ? undefined : questions.weight(from, to)
  }

  path(from: Id, to: Id, options?: PathOptions): { path: string[]; length: number } | null {
    const given = checked('path', PATH_OPTIONS, options)
    const { questions } = this.#open
    try {
      const found = questions.path(
        questions.rankOf(String(from)),
        questions.rankOf(String(to)),
        given,
      )
      return found ? { path: questions.store.ids.namesOf(found.ranks), length: found.length } : null
    } catch (error) {
      const algorithm = given.weighted ? 'sssp' : 'bfs'
      throw this.#explained(
        error,
        say`${algorithm} with ${option('source')} and ${option('target')}`,
      )
    }
  }

  close(): Promise<void> {
    this.#source = undefined
    return this.#release()
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }

  get #open(): Readable {
    if (this.#source) return this.#source.readable
    throw new UsageError('This reader is closed.')
  }

  /** `job` would give the same answer within the memory. */
  #explained(error: unknown, job: Message): unknown {
    if (!(error instanceof Outgrown)) return asLibraryError(error)
    const room = formatBytes(this.#open.searchBytes)
    return asLibraryError(
      new ResourceError(
        say`This search reaches more vertices than its ${room} hold. Open the graph with more ${option('memory')}, or run ${job}, which can work from disk.`,
      ),
    )
  }
}
