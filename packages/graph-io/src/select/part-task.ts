// What the threads do to take a part of a store.

import { InputError, type Thread } from '@graphmill/runtime'
import { option, quoted, say } from '@graphmill/runtime/internal'
import {
  Part,
  rankFinder,
  type StoreHandle,
  StoreReader,
  spellAttribute,
  writePart,
} from '@graphmill/shard-format/internal'
import type { Filter } from '../condition/filter.js'
import { KEPT, TextTester } from '../condition/row-tester.js'
import { keptWeights } from '../condition/weights.js'
import { lookUpListed } from './look-up.js'
import type { PartOptions } from './options.js'

const RANKS_PER_REPORT = 2 ** 16

export interface PartJob extends Pick<PartOptions, 'around' | 'hops' | 'largestComponent'> {
  store: StoreHandle
  folder: string
  where?: Filter
  /** If a file's rows were filtered: a graph of those that were dropped. */
  dropped?: StoreHandle
  whereVertex?: Filter
  /** A graph of just these vertices. */
  within?: StoreHandle
}

/** Collective. */
export function takePart(thread: Thread, job: PartJob) {
  const { where, dropped, whereVertex, within, around, hops = 1 } = job
  const store = new StoreReader(job.store)
  const part = new Part(thread, store, where && keptWeights(where))
  const edgesOf = part.edgeTester()
  let unknown = { count: 0, example: '' }
  function report(phase: string, done: number, total: number): void {
    if (done % RANKS_PER_REPORT > 0) return
    thread.throwIfStopped()
    thread.progress(phase, done, total)
  }

  // A search reaches only vertices that keep an edge, so it need not look at the others.
  if (where && around === undefined)
    part.drop('filtering edges', (vertex) => edgesOf(vertex) === 'dropped')
  if (dropped) {
    const { ids, graph } = new StoreReader(dropped)
    const losers = new Part(thread, store)
    losers.keepRanks((add) => {
      const find = rankFinder(store.ids, ids.kind)
      for (let rank = 0; rank < graph.vertices; rank++) {
        const own = find(ids.idOf(rank), ids.sideOf(rank))
        if (own >= 0) add(own)
        report('filtering vertices', rank, graph.vertices)
      }
    })
    part.drop(
      'filtering vertices',
      (vertex) => losers.members.has(vertex) && edgesOf(vertex) === 'none',
    )
  }
  if (whereVertex) {
    part.keepRanks((add) => {
      const tester = new TextTester(whereVertex)
      const attributes = whereVertex.columns.map(({ index }) => store.attributes[index])
      for (let rank = 0; rank < store.graph.vertices; rank++) {
        const verdict = tester.testTexts(
          attributes.map((each) =>
            each ? spellAttribute(each, each.at(rank)) : store.ids.idOf(rank),
          ),
        )
        if (verdict === KEPT) add(rank)
        if (verdict >= 0)
          throw new InputError(
            say`At the vertex ${quoted(store.ids.nameOf(rank))}, ${tester.problem(verdict)}`,
          )
        report('filtering vertices', rank, store.graph.vertices)
      }
    })
  }
  if (within) {
    const list = new StoreReader(within)
    part.keepRanks((add) => {
      unknown = lookUpListed(thread, list, store, add)
    })
  }
  if (around !== undefined) {
    const rank = store.ids.rankOf(around)
    const centre = rank < 0 ? -1 : store.vertexOfRank(rank)
    if (centre < 0 || !part.members.has(centre) || edgesOf(centre) === 'dropped') {
      const cause =
        centre < 0
          ? 'is not a vertex of the graph'
          : 'is not in the part that the other options keep'
      throw new InputError(say`${quoted(around)}, which ${option('around')} names, ${cause}.`)
    }
    part.keepAround(centre, hops)
  }
  if (job.largestComponent) part.keepLargestComponent()
  return { contents: writePart(part, job.folder), unknown }
}
