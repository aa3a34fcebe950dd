import { isAmongSources } from '@graphmill/engine/internal'
import type { SearchParameters } from '../search/parameters.js'
import { type Check, isClose } from '../shared/check.js'
import { forEachEdge, type Lists } from '../shared/lists.js'
import type { RankedPath } from './yen.js'

const ROUNDING = 1e-9

/**
 * Each must be a path of its length. Any other path follows them from the target for a while and then
 * leaves them all, so a search from each such place must find nothing shorter than the last.
 * `back` are the lists that lead towards the sources.
 */
export function verifyPaths(
  check: Check<SearchParameters>,
  back: Lists[],
  targetRank: number,
  paths: RankedPath[],
): void {
  const { values: distances, sources } = check
  const { store } = check.result
  const { paths: wanted = 1, maxDistance = Infinity } = check.parameters
  const target = store.vertexOfRank(targetRank)
  function weightOf(vertex: number, before: number): number {
    let least = Infinity
    forEachEdge(back, vertex, (other, weight) => {
      if (other === before) least = Math.min(least, weight)
    })
    return least
  }

  const ways = paths.map(({ ranks }) => ranks.map((rank) => store.vertexOfRank(rank)).reverse())
  if (paths.length > wanted) check.reject(`there are more than ${wanted} paths`)
  for (const [index, way] of ways.entries()) {
    let length = 0
    for (let i = way.length - 1; i > 0; i--) length += weightOf(way[i - 1], way[i])
    const joins = way[0] === target && isAmongSources(sources, way[way.length - 1])
    const fault =
      (!(joins && length < Infinity) && 'does not lead from a source to the target') ||
      (new Set(way).size < way.length && 'has a loop') ||
      (!isClose(paths[index].length, length) && `has the length ${length}`) ||
      (length > maxDistance && 'is beyond the limit') ||
      (paths[index].length < paths[index - 1]?.length && 'is shorter than the one before it')
    if (fault) check.reject(`path ${index + 1} ${fault}`)
  }

  const last = paths.length === wanted ? paths[wanted - 1].length : maxDistance
  const margin = ROUNDING * Math.max(...[last, distances[target]].map(finiteSize))
  const isShorter = (length: number) => length < last - margin
  const lengths = new Float64Array(distances.length).fill(Infinity)
  const places = ways.reduce((sum, way) => sum + way.length, 1)
  let checked = 0

  /** Corrects labels, until a source is reached. The vertices that were followed are at -Infinity. */
  function searchFrom(start: number, startLength: number, taken: Set<number | undefined>): void {
    const seen: number[] = []
    for (let level = new Set([start]); level.size > 0; ) {
      const next = new Set<number>()
      for (const vertex of level) {
        check.progress(checked, places)
        const isStart = vertex === start
        const length = isStart ? startLength : lengths[vertex]
        const mayEnd = isAmongSources(sources, vertex) && !(isStart && taken.has(undefined))
        if (mayEnd && isShorter(length)) check.reject(`a path of length ${length} is missing`)
        forEachEdge(back, vertex, (other, weight) => {
          if ((isStart && taken.has(other)) || !isShorter(length + weight + distances[other]))
            return
          const isNew = lengths[other] === Infinity
          const gain = lengths[other] - (length + weight)
          if (!isNew && (last === Infinity || !(gain > ROUNDING * Math.abs(weight)))) return
          if (isNew) seen.push(other)
          lengths[other] = length + weight
          next.add(other)
        })
      }
      level = next
    }
    for (const vertex of seen) lengths[vertex] = Infinity
  }

  // The paths form a tree from the target, which is walked depth first.
  const stack = [{ vertex: target, depth: 0, length: 0, ways }]
  const followed: number[] = []
  for (let node = stack.pop(); node; node = stack.pop()) {
    const { vertex, depth, length } = node
    for (const left of followed.splice(depth, Infinity, vertex)) lengths[left] = Infinity
    lengths[vertex] = -Infinity
    const byNext = new Map<number | undefined, number[][]>()
    for (const way of node.ways) {
      const others = byNext.get(way[depth + 1]) ?? []
      byNext
        .set(way[depth + 1], others)
        .get(way[depth + 1])
        ?.push(way)
    }
    if (Number(byNext.get(undefined)?.length) > 1) check.reject('a path is given twice')
    searchFrom(vertex, length, new Set(byNext.keys()))
    checked += node.ways.length
    for (const [next, ways] of byNext)
      if (next !== undefined)
        stack.push({
          vertex: next,
          depth: depth + 1,
          length: length + weightOf(vertex, next),
          ways,
        })
  }
}

const finiteSize = (value: number) => (Number.isFinite(value) ? Math.abs(value) : 0)
