// The largest categories of a measure, however many there are.

import { CATEGORY_COLOURS } from '../picture/colours.js'
import { shortened } from '../picture/text.js'
import { Best } from './best.js'
import { type Measure, numberAt } from './measure.js'
import { CATEGORY_LENGTH, type Colouring, type Measured, titleAt } from './subject.js'

const PHASE = 'counting groups'
const COUNTERS = 8192
/** What reading a value is worth in steps, where it may be a long text. */
export const TEXT_STEPS = 64

export interface Category {
  key: number | string
  count: number
  /** The ranks of its largest vertices, by the measure of size. */
  top: number[]
}

/** Two bytes for each vertex, which the passes over all of them use in turn. */
export const workspaceBytes = (vertices: number) => 4 * Math.ceil(vertices / 2)

/** Counts half of the ranks in each pass. `total` is the number of different values. */
export async function commonestRanks(
  { store, pace }: Measured,
  measure: Measure,
  most: number,
  workspace: ArrayBuffer,
): Promise<{ keys: number[]; total: number }> {
  const { vertices } = store.graph
  const counts = new Uint32Array(workspace)
  const best = new Best(most)
  let total = 0
  for (let first = 0; first < vertices; first += counts.length) {
    counts.fill(0)
    await pace.each(PHASE, vertices, (rank) => {
      const place = numberAt(measure, rank) - first
      if (place >= 0 && place < counts.length && counts[place]++ === 0) total++
    })
    await pace.each(PHASE, counts.length, (place) => {
      if (counts[place] > 0) best.offer(first + place, counts[place])
    })
  }
  return { keys: best.keys, total }
}

/** Misra and Gries's count. It finds all values if they are few, and otherwise any that is not rare. */
async function frequentValues({ store, pace }: Measured, measure: Measure) {
  const counts = new Map<Category['key'], number>()
  await pace.each(PHASE, store.graph.vertices, (rank) => {
    const key = measure.at(rank)
    if (key === undefined) return 0
    counts.set(key, (counts.get(key) ?? 0) + 1)
    if (counts.size > COUNTERS)
      for (const [each, count] of counts)
        if (count > 1) counts.set(each, count - 1)
        else counts.delete(each)
    return TEXT_STEPS
  })
  return [...counts.keys()]
}

/** Largest first, each with so many `top` vertices. */
export async function describeCategories(
  { store, size, pace }: Measured,
  measure: Measure,
  keys: Category['key'][],
  tops: number,
): Promise<Category[]> {
  const found = new Map(keys.map((key) => [key, { key, count: 0, best: new Best(tops) }]))
  await pace.each(PHASE, store.graph.vertices, (rank) => {
    const category = found.get(measure.at(rank) as Category['key'])
    if (category) {
      category.count++
      category.best.offer(rank, (size.at(rank) as number | undefined) ?? -Number.MAX_VALUE)
    }
    return measure.isRank ? 0 : TEXT_STEPS
  })
  return [...found.values()]
    .map(({ key, count, best }) => ({ key, count, top: best.keys }))
    .sort((a, b) => b.count - a.count)
}

export interface Palette extends Pick<Colouring, 'name' | 'spell' | 'areGroups'> {
  categories: NonNullable<Colouring['categories']>
  /** A vertex's place among the categories, their number for any other, or NaN if it has no value. */
  placeAt(rank: number): number
}

/** The categories that get a colour of their own. A group is named by its top vertex. */
export async function paletteOf(graph: Measured, workspace: ArrayBuffer): Promise<Palette> {
  const { colour } = graph
  const most = CATEGORY_COLOURS.length
  const keys = colour.isRank
    ? (await commonestRanks(graph, colour, most, workspace)).keys
    : await frequentValues(graph, colour)
  const largest = (await describeCategories(graph, colour, keys, 1)).slice(0, most)
  const places = new Map(largest.map(({ key }, place) => [key, place]))
  const areGroups = colour.kind === 'groups'
  return {
    name: colour.name,
    areGroups,
    spell: colour.spell,
    categories: largest.map(({ count, top: [rank] }) => ({
      text: shortened(areGroups ? titleAt(graph, rank) : colour.textAt(rank), CATEGORY_LENGTH),
      count,
    })),
    placeAt(rank) {
      const key = colour.at(rank)
      return key === undefined ? Number.NaN : (places.get(key) ?? largest.length)
    },
  }
}
