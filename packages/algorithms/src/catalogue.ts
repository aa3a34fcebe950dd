// The built-in algorithms: what each means and takes, whatever the engine.

import { DIRECTIONS, type Direction, type TopOrder } from '@graphmill/engine'

export { DIRECTIONS, type Direction }

/** The parameters of each algorithm, as an engine receives them. */
export interface AlgorithmParameters {
  bfs: { direction: Direction }
  sssp: { direction: Direction }
  pagerank: {
    damping: number
    /** Exactly so many rounds, whatever the tolerance. */
    iterations?: number
    tolerance: number
    weighted: boolean
  }
  wcc: Record<string, never>
  cdlp: { iterations: number }
  lcc: Record<string, never>
  triangles: Record<string, never>
}

export type AlgorithmName = keyof AlgorithmParameters

export interface Algorithm<Parameters = object> {
  description: string
  /** What to call a vertex's value. */
  valueName: string
  top: TopOrder
  source?: 'required' | 'optional'
  /** Its values are distances, so a path to a target can be traced. */
  hasPaths?: boolean
  /** Each parameter with its default. */
  defaults: Parameters
}

export const CATALOGUE: { [Name in AlgorithmName]: Algorithm<AlgorithmParameters[Name]> } = {
  bfs: {
    description: 'hops from a source',
    valueName: 'hops',
    top: 'lowest',
    source: 'required',
    hasPaths: true,
    defaults: { direction: 'out' },
  },
  sssp: {
    description: 'weighted distance from a source',
    valueName: 'distance',
    top: 'lowest',
    source: 'required',
    hasPaths: true,
    defaults: { direction: 'out' },
  },
  pagerank: {
    description: 'PageRank, also weighted or personalised',
    valueName: 'rank',
    top: 'highest',
    source: 'optional',
    defaults: { damping: 0.85, iterations: undefined, tolerance: 1e-7, weighted: false },
  },
  wcc: {
    description: 'weakly connected components',
    valueName: 'component',
    top: 'groups',
    defaults: {},
  },
  cdlp: {
    description: 'communities by label propagation',
    valueName: 'community',
    top: 'groups',
    defaults: { iterations: 10 },
  },
  lcc: {
    description: 'local clustering coefficient',
    valueName: 'coefficient',
    top: 'highest',
    defaults: {},
  },
  triangles: {
    description: 'triangles through each vertex',
    valueName: 'triangles',
    top: 'highest',
    defaults: {},
  },
}

export const ALGORITHM_NAMES = Object.keys(CATALOGUE) as AlgorithmName[]

export function isAlgorithm(name: string): name is AlgorithmName {
  return Object.hasOwn(CATALOGUE, name)
}

const ROUNDS_WITHOUT_DAMPING = 1000

/**
 * When PageRank gives up on its tolerance. The change of a round shrinks by the damping factor at
 * least, so beyond this only rounding keeps it above.
 */
export function pagerankRoundLimit({
  damping,
  iterations,
  tolerance,
}: AlgorithmParameters['pagerank']): number {
  if (iterations !== undefined) return iterations
  if (damping === 1) return ROUNDS_WITHOUT_DAMPING
  return Math.max(0, Math.ceil(Math.log(Math.max(tolerance, 1e-18) / 2) / Math.log(damping))) + 10
}
