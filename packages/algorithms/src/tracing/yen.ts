// The K shortest paths without loops (Yen, 1971), grown backwards from the target. The paths that are
// left fall into branches, each of which follows a found path for a while and then leaves it (Lawler,
// 1972). A branch is searched only once its lower bound is the least, so most never are.
// Paths of equal length are ordered by their ids, read from the target.

import { ResourceError, type Thread } from '@graphmill/runtime'
import { option, plural, say } from '@graphmill/runtime/internal'
import { StoreReader } from '@graphmill/shard-format/internal'
import { Detours } from './detours.js'
import { Heap } from './heap.js'
import type { Search } from './search.js'

/** A step is also counted as the text that it will become. */
const BYTES = { branch: 256, path: 1024, step: 256, choice: 16 }
/** A search that is no longer the most promising stops after so many vertices, and next time after more. */
const [FIRST_EFFORT, EFFORT_GROWTH] = [256, 4]
/** Slacks and lengths are summed in different orders. */
const ROUNDING = 1e-9
const UNSEARCHED = { isSearched: false, effort: FIRST_EFFORT }

export interface PathsJob extends Search {
  /** By vertex. */
  distances: Float64Array
  target: number
  count: number
  maxDistance: number
  /** For each of the store's files. */
  cacheBytes: number
  /** For the paths and their branches. */
  roomBytes: number
}

export interface RankedPath {
  length: number
  /** From a source to the target. */
  ranks: number[]
}

/** From the target to the end, which comes after a source. */
interface Path {
  vertices: number[]
  ranks: number[]
}

/** The paths that follow `path` up to the vertex at `spur`, and then go to none of `banned`. */
interface Branch {
  path: Path
  spur: number
  banned: number[]
  slackAtSpur: number
  /** None of them comes before a path with this slack that goes on to this rank. */
  slack: number
  next: number
  /** Whether `path` is the first of them, so that `slack` is exact. */
  isSearched: boolean
  effort: number
}

const rankAt = ({ path, spur, next, isSearched }: Branch, index: number) =>
  isSearched || index <= spur ? path.ranks[index] : index === spur + 1 ? next : undefined

function precedes(a: Branch, b: Branch): boolean {
  if (a.slack !== b.slack) return a.slack < b.slack
  for (let index = a.path === b.path ? Math.min(a.spur, b.spur) : 0; ; index++) {
    const [first, second] = [rankAt(a, index), rankAt(b, index)]
    if (first === undefined || second === undefined) return second !== undefined
    if (first !== second) return first < second
  }
}

/** One thread does it. */
export function findPaths(thread: Thread, job: PathsJob): RankedPath[] {
  const { target, count, maxDistance, distances } = job
  const found: RankedPath[] = []
  if (!thread.isLeader || distances[target] === Infinity) return found
  const mostSlack = maxDistance * (1 + ROUNDING) - distances[target]
  let usedBytes = 0
  function tick(choices = 0): void {
    thread.throwIfStopped()
    thread.progress('finding paths', found.length, count)
    if (usedBytes + BYTES.choice * choices <= job.roomBytes) return
    throw new ResourceError(
      say`The memory is full after ${plural(found.length, 'path')}. Raise ${option('memory')}, or lower ${option('paths')}.`,
    )
  }
  const detours = new Detours(new StoreReader(job.store, job.cacheBytes), job, tick)
  const branches = new Heap<Branch>([], precedes)

  function wait(branch: Branch): void {
    if (branch.slack < Infinity && branch.slack <= mostSlack) branches.push(branch)
  }

  function search(branch: Branch): void {
    const shared = branch.path.vertices.slice(0, branch.spur + 1)
    const rival = branches.first?.slack ?? Infinity
    for (const vertex of shared) detours.isBlocked[vertex] = 1
    const { slack, vertices } = detours.from(
      { vertex: shared[branch.spur], slack: branch.slackAtSpur, banned: new Set(branch.banned) },
      (least, visited) => least > mostSlack || (least > rival && visited > branch.effort),
    )
    for (const vertex of shared) detours.isBlocked[vertex] = 0
    if (!vertices) {
      wait({ ...branch, slack, next: -1, effort: EFFORT_GROWTH * branch.effort })
      return
    }
    const path = {
      vertices: shared.concat(vertices),
      ranks: branch.path.ranks
        .slice(0, shared.length)
        .concat(vertices.map((vertex) => detours.rankOf(vertex))),
    }
    usedBytes += BYTES.path + BYTES.step * path.vertices.length
    wait({ ...branch, path, slack, isSearched: true })
  }

  /** Divides the rest of a searched branch, and returns the length of its first path. */
  function divide({ path, spur: firstSpur, banned: inherited }: Branch): number {
    const { vertices } = path
    const weights: number[] = []
    for (let spur = 0, slackAtSpur = 0; spur < vertices.length - 1; spur++) {
      const banned = new Set([vertices[spur + 1], ...(spur === firstSpur ? inherited : [])])
      const taken = { slack: Infinity, weight: Infinity }
      const best = { slack: Infinity, next: Infinity }
      const before = slackAtSpur
      detours.isBlocked[vertices[spur]] = 1
      detours.forEachStep(vertices[spur], (other, more, weight) => {
        const slack = before + more
        // Followed both ways, two vertices may have two edges between them.
        if (other === vertices[spur + 1] && weight < taken.weight)
          Object.assign(taken, { slack, weight })
        if (spur < firstSpur || slack > best.slack || banned.has(other)) return
        best.next = Math.min(slack < best.slack ? Infinity : best.next, detours.rankOf(other))
        best.slack = slack
      })
      if (best.slack < Infinity) {
        usedBytes += BYTES.branch + BYTES.choice * banned.size
        wait({ path, spur, banned: [...banned], slackAtSpur, ...best, ...UNSEARCHED })
      }
      weights.push(taken.weight)
      slackAtSpur = taken.slack
    }
    for (const vertex of vertices) detours.isBlocked[vertex] = 0
    // In the order in which distances are summed.
    return weights.reduceRight((sum, weight) => sum + weight, 0)
  }

  const path = { vertices: [target], ranks: [detours.rankOf(target)] }
  wait({ path, spur: 0, banned: [], slackAtSpur: 0, slack: 0, next: -1, ...UNSEARCHED })
  for (; found.length < count && branches.size > 0; tick()) {
    const branch = branches.pop()
    if (!branch.isSearched) search(branch)
    else {
      const length = divide(branch)
      const ranks = branch.path.ranks.slice(0, -1).reverse()
      if (length < Infinity && length <= maxDistance) found.push({ length, ranks })
    }
  }
  return found.sort((a, b) => a.length - b.length)
}
