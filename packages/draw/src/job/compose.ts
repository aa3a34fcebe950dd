// From a measured graph to its picture.

import { type BytesWith, baselineMemory, KIB, MIB, plural } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { attributeBytes } from '@graphmill/shard-format/internal'
import { layOut } from '../layout/layout.js'
import { workspaceBytes } from '../marks/categories.js'
import { communityMarks, LINKS_PER_COMMUNITY, MOST_COMMUNITIES } from '../marks/communities.js'
import type { Measure } from '../marks/measure.js'
import type { Measured } from '../marks/subject.js'
import { mostLinks, vertexMarks } from '../marks/vertices.js'
import { OTHER_COLOUR } from '../picture/colours.js'
import type { LegendRow, Picture } from '../picture/picture.js'
import { showsArrows } from '../picture/strokes.js'
import { visible } from '../picture/text.js'
import type { Settings } from './options.js'
import { colourScale, sizeScale } from './scales.js'

/** Code, the store's caches, the page's script, and garbage. */
const FIXED_BYTES = 40 * MIB
const [MARK_BYTES, LINK_BYTES] = [2 * KIB, 128]

export function drawingBytes(store: StoreReader, limit: number): BytesWith {
  const { graph } = store
  const isGrouped = graph.vertices > limit
  const marks = isGrouped ? Math.min(limit, MOST_COMMUNITIES) : graph.vertices
  const ownBytes =
    FIXED_BYTES +
    store.bufferedBytes +
    attributeBytes(graph.attributes?.length ?? 0) +
    workspaceBytes(graph.vertices) +
    MARK_BYTES * marks +
    (isGrouped
      ? LINK_BYTES * LINKS_PER_COMMUNITY * marks + 8 * marks ** 2
      : LINK_BYTES * mostLinks(graph))
  return (threads) => baselineMemory(threads) + ownBytes
}

/** With `groups`, it shows those in place of the vertices. */
export async function compose(
  graph: Measured,
  groups: Measure | undefined,
  { limit, seed, title }: Settings,
): Promise<Picture> {
  const subject = await (groups ? communityMarks(graph, groups, limit) : vertexMarks(graph))
  const { links, clusters, directed } = subject
  const size = sizeScale(subject.sizes, groups !== undefined)
  const colour = colourScale(subject.colours)
  const discs = await layOut(size.radii, { links, clusters, seed }, graph.pace)
  const marks = subject.marks.map((mark, i) => ({
    ...mark,
    ...discs[i],
    colour: colour.colours[i],
  }))

  const shapes: LegendRow[] = []
  const explain = (text: string, shape?: 'square' | 'ring') =>
    shapes.push({ kind: 'swatch', text, colour: OTHER_COLOUR, shape })
  if (marks.some(({ isSquare }) => isSquare)) {
    explain('left side')
    explain('right side', 'square')
  }
  if (marks.some(({ hasLoop }) => hasLoop)) explain('has an edge to itself', 'ring')
  if (shapes.length > 0) shapes.unshift({ kind: 'heading', text: 'Shape' })

  const { vertices, edges } = graph.store.graph
  const counts = `${plural(vertices, 'vertex', 'vertices')} and ${plural(edges, graph.store.graph.directed ? 'directed edge' : 'edge')}`
  const notes = [
    title !== undefined && `${counts}.`,
    ...subject.notes,
    !groups && subject.weightName && links.sources.length > 0 && 'Heavier edges are thicker.',
    directed && !showsArrows(directed, links) && 'The edges are too many for arrows.',
  ]
  return {
    ...subject,
    title: visible(title ?? counts),
    notes: notes.flatMap((note) => (note ? visible(note) : [])),
    marks,
    legend: [...colour.legend, ...size.legend, ...shapes],
  }
}
