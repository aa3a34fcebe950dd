// The shape of one component, by ForceAtlas2 (Jacomy, Venturini, Heymann and Bastian, 2014).

import { Random } from '@graphmill/runtime/internal'
import iterate from 'graphology-layout-forceatlas2/iterate.js'
import type { Links } from '../picture/picture.js'
import type { Component, Point } from './component.js'

/** The places in the library's arrays. */
const [NODE_LENGTH, X, Y, MASS, CONVERGENCE] = [10, 0, 1, 6, 7]
const EDGE_LENGTH = 3
/** With more, far marks repel in bulk. */
const MOST_EXACT = 500
/** An edge that leaves its community pulls less, and the more so the larger the crowd. */
const betweenClusters = (marks: number) => Math.max(0.3, Math.min(1, marks ** -0.16))
const [WEAKEST_PULL, STRONGEST_PULL] = [0.2, 5]

export interface Forces {
  links: Links
  clusters?: Float64Array
  seed: number
}

export const roundsFor = ({ marks: { length } }: Component) =>
  length < 3 ? 0 : Math.round(Math.max(100, Math.min(40 * length, 600, 18_000 / Math.sqrt(length))))

/** Yields after each round. */
export function* forceAtlas(component: Component, forces: Forces): Generator<void, Point[]> {
  const { marks } = component
  if (marks.length < 3) return marks.map((_, x) => ({ x, y: 0 }))
  const nodes = startingNodes(marks, forces)
  const edges = springsOf(component, forces)
  for (let at = 0; at < edges.length; at += EDGE_LENGTH)
    for (const end of [0, 1]) nodes[edges[at + end] + MASS] += edges[at + 2]
  const settings = {
    barnesHutOptimize: marks.length > MOST_EXACT,
    barnesHutTheta: 1,
    edgeWeightInfluence: 1,
    scalingRatio: 10,
    strongGravityMode: true,
    gravity: 0.05,
    slowDown: 1,
  }
  const rounds = roundsFor(component)
  for (let round = 0; round < rounds; round++) {
    settings.slowDown = 1 + 9 * (round / rounds) ** 3
    iterate(settings, nodes, edges)
    yield
  }
  return marks.map((_, i) => ({ x: nodes[NODE_LENGTH * i + X], y: nodes[NODE_LENGTH * i + Y] }))
}

/** At random, but the marks of a community near each other. */
function startingNodes(marks: number[], { clusters, seed }: Forces): Float64Array {
  const nodes = new Float64Array(NODE_LENGTH * marks.length)
  const random = new Random(seed)
  const side = 100 * Math.sqrt(marks.length)
  const within = (length: number) => length * (random.fraction() - 0.5)
  const centres = new Map<number, Point>()
  for (const [i, mark] of marks.entries()) {
    const cluster = clusters?.[mark] ?? mark
    const centre = centres.get(cluster) ?? { x: within(side), y: within(side) }
    centres.set(cluster, centre)
    const at = NODE_LENGTH * i
    nodes[at + X] = centre.x + within(side / 4)
    nodes[at + Y] = centre.y + within(side / 4)
    nodes[at + MASS] = nodes[at + CONVERGENCE] = 1
  }
  return nodes
}

/** Weights may have any size and sign, so they count only by their ratio to the median, and within bounds. */
function springsOf({ marks, links: own }: Component, { links, clusters }: Forces): Float64Array {
  const places = new Map(marks.map((mark, i) => [mark, NODE_LENGTH * i]))
  const positive = Float64Array.from(own, (link) => links.weights[link]).filter((each) => each > 0)
  const median = positive.sort()[positive.length >> 1] ?? 1
  const edges = new Float64Array(EDGE_LENGTH * own.length)
  for (const [i, link] of own.entries()) {
    const [source, target] = [links.sources[link], links.targets[link]]
    const ratio = Math.sqrt(Math.max(0, links.weights[link]) / median)
    const pull = Math.min(STRONGEST_PULL, Math.max(WEAKEST_PULL, ratio))
    edges[EDGE_LENGTH * i] = places.get(source) as number
    edges[EDGE_LENGTH * i + 1] = places.get(target) as number
    edges[EDGE_LENGTH * i + 2] =
      clusters?.[source] === clusters?.[target] ? pull : betweenClusters(marks.length) * pull
  }
  return edges
}
