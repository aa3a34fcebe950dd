// A mark for each vertex, in id order.

import { Arena, formatCount, plural } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import { ListScanner } from '@graphmill/shard-format/internal'
import { shortened } from '../picture/text.js'
import { paletteOf, TEXT_STEPS, workspaceBytes } from './categories.js'
import { chooseLinks, type Edges } from './links.js'
import { numberAt, ofAttribute, ofSides } from './measure.js'
import {
  type Colouring,
  LABEL_LENGTH,
  type Measured,
  namesAt,
  type Subject,
  titleAt,
} from './subject.js'

const PHASE = 'reading vertices'
const [LINKS_IN_ANY_PICTURE, LINKS_PER_VERTEX] = [100_000, 20]

export const mostLinks = ({ vertices, edges, selfLoops }: GraphInfo) =>
  Math.min(edges - selfLoops, Math.max(LINKS_IN_ANY_PICTURE, LINKS_PER_VERTEX * vertices))

export async function vertexMarks(graph: Measured): Promise<Subject> {
  const { store, colour, size, pace } = graph
  const { vertices, directed, weights } = store.graph
  const { edges, sides, loops } = await readEdges(graph)
  const links = await chooseLinks(edges, mostLinks(store.graph), pace)
  const palette =
    colour.kind === 'numbers'
      ? undefined
      : await paletteOf(graph, new ArrayBuffer(workspaceBytes(vertices)))
  const [sizes, values] = [0, 1].map(() => new Float64Array(vertices))
  const clusters = colour.kind === 'groups' ? new Float64Array(vertices) : undefined
  const marks: Subject['marks'] = []
  await pace.each(PHASE, vertices, (rank) => {
    sizes[rank] = numberAt(size, rank)
    values[rank] = palette ? palette.placeAt(rank) : numberAt(colour, rank)
    if (clusters) clusters[rank] = numberAt(colour, rank)
    marks.push({
      label: shortened(titleAt(graph, rank), LABEL_LENGTH),
      isSquare: store.ids.sideOf(rank) === 1 || undefined,
      hasLoop: loops[rank] === 1 || undefined,
    })
    return TEXT_STEPS
  })
  const countOf = (wanted?: number) => values.filter((each) => Object.is(each, wanted)).length
  const colours: Colouring = {
    ...(palette ?? colour),
    values,
    others: countOf(palette?.categories.length),
    missing: countOf(Number.NaN),
  }
  const measures = [
    ...(store.ids.bipartite ? [ofSides(store)] : []),
    ...graph.results,
    ...store.attributes.map(ofAttribute),
  ]
  function* valuesAt(rank: number) {
    yield store.ids.nameOf(rank)
    for (const degrees of sides) yield formatCount(degrees[rank])
    for (const measure of measures) yield measure.textAt(rank)
  }
  const shown = links.sources.length
  const thinned = `Of ${plural(edges.count, 'edge')}, ${formatCount(shown)} are drawn: ${weights ? "each vertex's heaviest" : 'a sample at each vertex'}.`
  return {
    marks,
    links,
    directed,
    weightName: weights && 'weight',
    sizes: { ...size, values: sizes },
    colours,
    clusters,
    isThinned: shown < edges.count,
    notes: shown < edges.count ? [thinned] : [],
    fields: [
      'id',
      ...(directed ? ['edges out', 'edges in'] : ['edges']),
      ...measures.map(({ name }) => name),
    ],
    titleOf: (rank) => titleAt(graph, rank),
    detailsOf: (rank) => ({
      names: namesAt(graph, rank),
      values: valuesAt(rank),
    }),
  }
}

/** `sides` has the degrees in each direction. */
async function readEdges({ store, pace }: Measured) {
  const { vertices, directed, selfLoops } = store.graph
  const scanners = (directed ? (['out', 'in'] as const) : (['out'] as const)).map(
    (direction) =>
      new ListScanner(store, direction, new Arena(new ArrayBuffer(2 * ListScanner.BYTES))),
  )
  const ranks = Uint32Array.from({ length: vertices }, (_, vertex) => store.rankOfVertex(vertex))
  const sides = scanners.map(() => new Uint32Array(vertices))
  const degrees = new Uint32Array(vertices)
  const loops = new Uint8Array(vertices)
  await pace.each(PHASE, vertices, (vertex) => {
    const rank = ranks[vertex]
    for (const [side, scanner] of scanners.entries()) {
      sides[side][rank] = scanner.degree(vertex)
      degrees[rank] += sides[side][rank]
    }
    if (selfLoops === 0) return 0
    scanners[0].scan(vertex, (targets, from, to) => {
      if (targets.subarray(from, to).includes(vertex)) loops[rank] = 1
    })
    return degrees[rank]
  })
  const edges: Edges = {
    directed,
    degrees,
    count: store.graph.edges - selfLoops,
    visit(rank, each) {
      const vertex = store.vertexOfRank(rank)
      for (const [side, scanner] of scanners.entries())
        scanner.scan(vertex, (targets, from, to, weights) => {
          for (let i = from; i < to; i++)
            if (targets[i] !== vertex) each(ranks[targets[i]], weights?.[i] ?? 1, side === 0)
        })
    },
  }
  return { edges, sides, loops }
}
