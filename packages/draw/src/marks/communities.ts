// A mark for each large community, and one for all the rest. It holds two bytes for each vertex.

import { Arena, formatCount, plural } from '@graphmill/runtime/internal'
import { ListScanner, type StretchVisitor } from '@graphmill/shard-format/internal'
import { CATEGORY_COLOURS } from '../picture/colours.js'
import { shortened, spellNumber } from '../picture/text.js'
import {
  type Category,
  commonestRanks,
  describeCategories,
  paletteOf,
  TEXT_STEPS,
  workspaceBytes,
} from './categories.js'
import { chooseLinks, type Edges } from './links.js'
import { type Measure, numberAt } from './measure.js'
import {
  type Colouring,
  LABEL_LENGTH,
  type Measured,
  namesAt,
  type Subject,
  titleAt,
} from './subject.js'

const PHASE = 'joining communities'
export const MOST_COMMUNITIES = 1000
/** Beside the largest, a smaller community would be a speck. */
const LEAST_SHARE = 1 / 250
const COMPONENTS = ['wcc', 'scc']
const TOP_VERTICES = 8
const TOP_LENGTH = 60
export const LINKS_PER_COMMUNITY = 6

/** `groups` gives each vertex its community, as a rank. */
export async function communityMarks(
  graph: Measured,
  groups: Measure,
  limit: number,
): Promise<Subject> {
  const { store, colour, size, pace } = graph
  const { vertices } = store.graph
  const workspace = new ArrayBuffer(workspaceBytes(vertices))
  const most = Math.min(limit, MOST_COMMUNITIES)
  const { keys, total } = await commonestRanks(graph, groups, most, workspace)
  const largest = await describeCategories(graph, groups, keys, TOP_VERTICES)
  const kept = largest.filter(({ count }) => count >= LEAST_SHARE * largest[0].count)
  if (kept.length < total) kept.splice(most - 1)
  // One alone needs no gathering.
  if (kept.length === total - 1 && largest.length === total) kept.push(largest[total - 1])
  const gathered = total - kept.length
  const counts = kept.map(({ count }) => count)
  const rest = vertices - counts.reduce((sum, count) => sum + count, 0)
  if (rest > 0) counts.push(rest)
  const places = new Map(kept.map(({ key }, place) => [key, place]))
  const markAt = (rank: number) => places.get(numberAt(groups, rank)) ?? kept.length

  const [one, many] = COMPONENTS.includes(groups.name)
    ? ['component', 'components']
    : ['community', 'communities']
  const titleOf = (mark: number) =>
    mark < kept.length
      ? titleAt(graph, kept[mark].top[0])
      : `${formatCount(gathered)} ${kept.length > 0 ? 'smallest' : many}`
  const marks = counts.map((_, mark) => ({ label: shortened(titleOf(mark), LABEL_LENGTH) }))
  const colours =
    colour === groups
      ? coloursOfTheirOwn(groups, kept, marks, vertices)
      : await coloursOfMembers(graph, counts.length, markAt, workspace)
  const { edges, inside, cut } = await countEdges(graph, counts.length, markAt, workspace)
  const links = await chooseLinks(edges, LINKS_PER_COMMUNITY * counts.length, pace)
  const isThinned = links.sources.length < edges.count
  const colourText = (value: number) => {
    if (Number.isNaN(value)) return ''
    return colours.categories ? (colours.categories[value]?.text ?? 'other') : colours.spell(value)
  }
  return {
    marks,
    links,
    directed: false,
    weightName: 'edges',
    isThinned,
    sizes: {
      name: 'vertices',
      isAmount: true,
      values: Float64Array.from(counts),
      spell: (count) => spellNumber(Math.round(count)),
    },
    colours,
    notes: [
      `The graph has more than ${plural(limit, 'vertex', 'vertices')}, so this shows its ${plural(total, one, many)} (${groups.name}).`,
      `Each circle is one, sized by its vertices and named by its top vertex (${size.name}).`,
      ...(gathered > 0 ? [`The ${formatCount(gathered)} smallest are gathered into one.`] : []),
      isThinned
        ? 'Lines join each to those with which it shares the most edges.'
        : 'Lines join those that share edges.',
    ],
    fields: [
      groups.name,
      'vertices',
      'edges inside',
      'edges to others',
      ...(colour === groups ? [] : [colours.name]),
      'top vertices',
    ],
    titleOf,
    detailsOf(mark) {
      const top = kept[mark]?.top ?? []
      return {
        names: top.flatMap((rank) => namesAt(graph, rank)),
        values: [
          mark < kept.length ? groups.textAt(top[0]) : '',
          ...[counts, inside, cut].map((each) => formatCount(each[mark])),
          ...(colour === groups ? [] : [colourText(colours.values[mark])]),
          top.map((rank) => shortened(titleAt(graph, rank), TOP_LENGTH)).join(', '),
        ],
      }
    },
  }
}

function coloursOfTheirOwn(
  groups: Measure,
  kept: Category[],
  marks: Subject['marks'],
  vertices: number,
): Colouring {
  const categories = kept
    .slice(0, CATEGORY_COLOURS.length)
    .map(({ count }, mark) => ({ text: marks[mark].label, count }))
  return {
    name: groups.name,
    areGroups: true,
    spell: groups.spell,
    categories,
    values: Float64Array.from(marks, (_, mark) => Math.min(mark, categories.length)),
    others: categories.reduce((left, { count }) => left - count, vertices),
    missing: 0,
  }
}

/** The mean of each community's numbers, or its commonest category. */
async function coloursOfMembers(
  graph: Measured,
  marks: number,
  markAt: (rank: number) => number,
  workspace: ArrayBuffer,
): Promise<Colouring> {
  const { store, colour, pace } = graph
  const palette = colour.kind === 'numbers' ? undefined : await paletteOf(graph, workspace)
  const width = palette ? palette.categories.length + 1 : 1
  const tallies = Array.from({ length: marks }, () => new Float64Array(width))
  const means = new Float64Array(marks)
  let missing = 0
  await pace.each(PHASE, store.graph.vertices, (rank) => {
    const value = palette ? palette.placeAt(rank) : numberAt(colour, rank)
    const mark = markAt(rank)
    if (Number.isNaN(value)) missing++
    else if (palette) tallies[mark][value]++
    else {
      const count = ++tallies[mark][0]
      means[mark] += value / count - means[mark] / count
    }
    return palette ? TEXT_STEPS : 0
  })
  const values = Float64Array.from(tallies, (tally, mark) => {
    const most = Math.max(...tally)
    return most === 0 ? Number.NaN : palette ? tally.indexOf(most) : means[mark]
  })
  if (!palette) return { name: `mean ${colour.name}`, spell: colour.spell, values, missing }
  const others = tallies.reduce((sum, tally) => sum + tally[width - 1], 0)
  return { ...palette, name: `commonest ${palette.name}`, values, others, missing }
}

/** The edges within and between communities, whichever way they run. */
async function countEdges(
  { store, pace }: Measured,
  marks: number,
  markAt: (rank: number) => number,
  workspace: ArrayBuffer,
) {
  const { vertices, directed } = store.graph
  const markOf = new Uint16Array(workspace)
  await pace.each(PHASE, vertices, (rank) => {
    markOf[store.vertexOfRank(rank)] = markAt(rank)
  })
  const arcs = new Float64Array(marks * marks)
  const arena = new Arena(new ArrayBuffer(2 * ListScanner.BYTES))
  const scanner = new ListScanner(store, 'out', arena, false)
  let source = 0
  const count: StretchVisitor = (targets, from, to) => {
    const row = markOf[source] * marks
    for (let i = from; i < to; i++)
      if (directed || targets[i] >= source) arcs[row + markOf[targets[i]]]++
  }
  await pace.each('counting edges', vertices, (vertex) => {
    source = vertex
    scanner.scan(vertex, count)
    return scanner.degree(vertex) / 16
  })
  const visit: Edges['visit'] = (mark, each) => {
    for (let other = 0; other < marks; other++) {
      const shared = arcs[mark * marks + other] + arcs[other * marks + mark]
      if (other !== mark && shared > 0) each(other, shared, true)
    }
  }
  const [degrees, cut] = [new Uint32Array(marks), new Float64Array(marks)]
  for (let mark = 0; mark < marks; mark++)
    visit(mark, (_, shared) => {
      degrees[mark]++
      cut[mark] += shared
    })
  const pairs = degrees.reduce((sum, degree) => sum + degree, 0) / 2
  return {
    edges: { directed: false, degrees, count: pairs, visit },
    inside: cut.map((_, mark) => arcs[mark * marks + mark]),
    cut,
  }
}
