import { type Message, option, plural, say } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import type { Reading } from '../job/front-end.js'
import type { SourceOptions } from '../job/sources.js'
import { inLibraryTerms } from './options.js'

/** What a graph is, and how its source was understood. */
export interface GraphFacts {
  readonly vertices: number
  /** An undirected edge counts once. */
  readonly edges: number
  readonly directed: boolean
  readonly weighted: boolean
  readonly bipartite: boolean
  /** What is known of the vertices. */
  readonly attributes: readonly { name: string; type: 'number' | 'text' | 'boolean' | 'date' }[]
  /** With `where`, for a file: how many rows it has, and for how many the condition holds. */
  readonly rows?: { read: number; kept: number }
  /** Choices that were made in reading a file, each with the option that changes it. */
  readonly warnings: readonly string[]
}

export function factsOf(
  { vertices, edges, directed, weights, ids, attributes: all = [] }: GraphInfo,
  warnings: Message[],
  { rows }: Pick<Reading, 'rows'> = {},
): GraphFacts {
  const [weighted, bipartite] = [weights !== undefined, ids.sides.length > 1]
  const attributes = all.map(({ name, type }) => ({ name, type }))
  return {
    vertices,
    edges,
    directed,
    weighted,
    bipartite,
    attributes,
    ...(rows && { rows }),
    warnings: warnings.map(inLibraryTerms),
  }
}

/** The library prints no line about what it read, so merged weights need a warning. */
export function warningsOf(reading: Reading | undefined, { duplicates }: SourceOptions): Message[] {
  if (!reading) return []
  const { graph, repeats, warnings } = reading
  if (repeats === 0 || !graph.weights || duplicates !== undefined) return warnings
  return [
    ...warnings,
    say`${plural(repeats, 'repeated edge')} merged, and the smallest weight stayed. ${option('duplicates')} chooses otherwise.`,
  ]
}
