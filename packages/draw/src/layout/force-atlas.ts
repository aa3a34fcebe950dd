// The shape of one component, by ForceAtlas2 (Jacomy, Venturini, Heymann and Bastian, 2014).

import { Random } from '@graphmill/runtime/internal'
import iterate from 'graphology-layout-forceatlas2/iterate.js'
import type { Links } from '../picture/picture.js'
import type { Component, Point } from './component.js'
import { sketch } from './pivot-mds.js'

/** The places in the library's arrays. */
const [NODE_LENGTH, X, Y, MASS, CONVERGENCE] = [10, 0, 1, 6, 7]
const EDGE_LENGTH = 3
/** With more, far marks repel in bulk. */
const MOST_EXACT = 500
/** Versions of Node differ in the last bit of a power, which the rounds would magnify. */
const power = (base: number, exponent: number) => Math.fround(base ** exponent)
/** An edge that leaves its community pulls less, and the more so the larger the crowd. */
const betweenClusters = (marks: number) => Math.max(0.3, Math.min(1, power(marks, -0.16)))
const [STARTING_SPREAD, JITTER] = [20, 0.3]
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
  const edges = springsOf(component, forces)
  const nodes = startingNodes(marks, edges, forces)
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
    settings.slowDown = 1 + 9 * power(round / rounds, 3)
    iterate(settings, nodes, edges)
    yield
  }
  return marks.map((_, i) => ({ x: nodes[NODE_LENGTH * i + X], y: nodes[NODE_LENGTH * i + Y] }))
}

/** As in a sketch, but with the marks of a community near each other, and no two in one place. */
function startingNodes(marks: number[], edges: Float64Array, { clusters, seed }: Forces) {
  const nodes = new Float64Array(NODE_LENGTH * marks.length)
  const neighbours = marks.map((): number[] => [])
  for (let at = 0; at < edges.length; at += EDGE_LENGTH)
    for (const end of [0, 1]) {
      nodes[edges[at + end] + MASS] += edges[at + 2]
      neighbours[edges[at + end] / NODE_LENGTH].push(edges[at + 1 - end] / NODE_LENGTH)
    }
  const random = new Random(seed)
  const points = sketch(neighbours, random)
  const sums = new Map<number, Point & { count: number }>()
  const clusterOf = (i: number) => clusters?.[marks[i]] ?? i
  for (const [i, point] of points.entries()) {
    const { x = 0, y = 0, count = 0 } = sums.get(clusterOf(i)) ?? {}
    sums.set(clusterOf(i), { x: x + point.x, y: y + point.y, count: count + 1 })
  }
  const scale = STARTING_SPREAD * Math.sqrt(marks.length)
  const place = (own: number, centre: number) =>
    scale * ((own + centre) / 2 + JITTER * (random.fraction() - 0.5))
  for (const [i, point] of points.entries()) {
    const { x, y, count } = sums.get(clusterOf(i)) as Point & { count: number }
    const at = NODE_LENGTH * i
    nodes[at + X] = place(point.x, x / count)
    nodes[at + Y] = place(point.y, y / count)
    nodes[at + MASS] += 1
    nodes[at + CONVERGENCE] = 1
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
