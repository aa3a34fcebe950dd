// Which algorithms a picture needs, and which attributes.

import { ALGORITHM_NAMES, ALGORITHMS, isAlgorithm } from '@graphmill/algorithms/internal'
import { indexOfName } from '@graphmill/graph-io/internal'
import {
  ALGORITHM_OPTIONS,
  checkEach,
  checkRequest,
  ENGINE_OPTIONS,
  isModulePath,
  type Request,
} from '@graphmill/runner/internal'
import { UsageError } from '@graphmill/runtime'
import { isFile, type Message, option, picked, quoted, say } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { type Measure, ofAttribute, ofSides } from '../marks/measure.js'
import { PICTURE_DEFAULTS, type Settings } from './options.js'

/** The first works in memory only. The second stands in where that cannot be. */
export const GROUPERS = [PICTURE_DEFAULTS.colour, 'cdlp']
const FOR_ALGORITHMS = [
  ...ALGORITHM_OPTIONS.keys(),
  ...ENGINE_OPTIONS.keys(),
  ...['source', 'sources', 'target', 'parameters'],
]

/** An algorithm's name, a module's path, or a way to read an attribute from the store as it then is. */
export type Origin = string | ((store: StoreReader) => Measure)

export interface Plan {
  colour: Origin
  size: Origin
  /** The algorithm whose groups are drawn in place of the vertices. */
  groups?: string
  requests: Request[]
}

const givesGroups = (name: Origin): name is string =>
  typeof name === 'string' && isAlgorithm(name) && ALGORITHMS[name].top === 'groups'

/** An attribute's name may have a slash in it too. */
export const isRunnable = (name: string) =>
  isAlgorithm(name) || name.startsWith('file:') || (isModulePath(name) && isFile(name))

export const noNumbers = (name: string) =>
  new UsageError(
    say`${option('size')} needs numbers, and ${quoted(name)} gives categories. Use it for ${option('colour')}, and size by another, such as degree.`,
  )

function originOf(store: StoreReader, name: string, optionName: string): Origin {
  if (isRunnable(name)) return name
  const names = store.attributes.map((each) => each.name)
  const index = indexOfName(names, name)
  if (index >= 0) return ({ attributes }) => ofAttribute(attributes[index])
  if (name === 'side' && store.ids.bipartite) return ofSides
  // Loading it will say what is wrong.
  if (isModulePath(name)) return name
  const attributes =
    names.length > 0
      ? `The attributes are ${names.map(quoted).join(', ')}.`
      : say`The vertices have no attributes: give them some with ${option('vertices')}.`
  throw new UsageError(
    say`${option(optionName)} names ${quoted(name)}, which is neither an algorithm nor an attribute. ${attributes} The algorithms are ${ALGORITHM_NAMES.join(', ')}.`,
  )
}

/** About names that could mean two things. */
export function ambiguitiesOf({ attributes }: StoreReader, { colour, size }: Settings): Message[] {
  return [...new Set([colour, size])].flatMap((name) =>
    name !== undefined && isAlgorithm(name) && attributes.some((each) => each.name === name)
      ? `${name} is both an algorithm and an attribute, and the algorithm was run. For the attribute, write ${name.toUpperCase()}.`
      : [],
  )
}

async function requestsFor(origins: (Origin | undefined)[], { forRuns, size, colour }: Settings) {
  const names = [...new Set(origins)].filter((each) => typeof each === 'string')
  const takesSeed = names.some((name) => isAlgorithm(name) && 'seed' in ALGORITHMS[name].parameters)
  // The layout takes the seed, so no algorithm has to.
  const { seed: _, ...unseeded } = forRuns
  if (names.length > 0) {
    const requests = await checkEach(names, takesSeed ? forRuns : unseeded)
    const started = requests.filter(
      ({ options }) => (options.source ?? options.sources) !== undefined,
    )
    const usual = started.find(
      ({ name }) => name === PICTURE_DEFAULTS.size && ![size, colour].includes(name),
    )
    if (!usual || started.length === 1) return requests
    // A source that was meant for a search would make the default sizes a personalised PageRank.
    const plain = { ...usual.options, source: undefined, sources: undefined }
    return requests.with(requests.indexOf(usual), await checkRequest(usual.name, plain))
  }
  const [stray] = Object.keys(picked(unseeded, FOR_ALGORITHMS))
  if (!stray) return []
  throw new UsageError(say`${option(stray)} is for an algorithm, and this picture runs none.`)
}

/** Refuses what is wrong for any graph, so that a mistake costs no import. */
export async function checkAhead(settings: Settings): Promise<void> {
  const { colour, size = PICTURE_DEFAULTS.size } = settings
  if (givesGroups(size)) throw noNumbers(size)
  const named = [colour, size].filter((name) => name !== undefined && isRunnable(name))
  const groupers = colour !== undefined && givesGroups(colour) ? [colour] : GROUPERS
  await workable(groupers, (grouper) => requestsFor([grouper, ...named], settings))
}

/** The plans that the options allow, best first. They differ in what finds the communities. */
export async function plansFor(store: StoreReader, settings: Settings): Promise<Plan[]> {
  const size = originOf(store, settings.size ?? PICTURE_DEFAULTS.size, 'size')
  if (typeof size !== 'string' && size(store).kind !== 'numbers') throw noNumbers(size(store).name)
  const named =
    settings.colour === undefined ? undefined : originOf(store, settings.colour, 'colour')
  const isGrouped = store.graph.vertices > settings.limit
  const isFree = named === undefined || (isGrouped && !givesGroups(named))
  return workable<Origin, Plan>(isFree ? GROUPERS : [named], async (grouper) => {
    const colour = named ?? grouper
    const groups = isGrouped ? (grouper as string) : undefined
    return { colour, size, groups, requests: await requestsFor([groups, colour, size], settings) }
  })
}

/** What `make` gives for each choice that it accepts, or if it accepts none, its first refusal. */
async function workable<Choice, Made>(choices: Choice[], make: (choice: Choice) => Promise<Made>) {
  const made: Made[] = []
  const refusals: unknown[] = []
  for (const choice of choices) {
    try {
      made.push(await make(choice))
    } catch (error) {
      if (!(error instanceof UsageError)) throw error
      refusals.push(error)
    }
  }
  if (made.length === 0) throw refusals[0]
  return made
}
