// An evolving run as the calling thread sees it: the stream goes in, and a result and a commit come out.

import type { Result } from '@graphmill/engine'
import { updateStore } from '@graphmill/graph-io'
import type { DiskOutcome, DiskRun } from '@graphmill/out-of-core/internal'
import type { Launch, Plan } from '@graphmill/out-of-core/internal/intervals'
import { InputError, ProgramError, Team } from '@graphmill/runtime'
import { File, formatCount, quoted, throwIfAborted } from '@graphmill/runtime/internal'
import { Store } from '@graphmill/shard-format'
import {
  addVertices,
  Insertions,
  StoreDraft,
  StoreReader,
  scatteredReader,
  storePathOf,
} from '@graphmill/shard-format/internal'
import { spareVerticesOf } from './demand.js'
import type { Changes, Evolution } from './evolving-graph.js'
import { StreamReader } from './stream.js'

const PIECE_EDGES = 2 ** 12
/** So that a graph that starts small is not cut into crumbs. */
const LEAST_SPLIT_LOAD = 2 ** 10

type Named = { id: string; side: number }
type EndedRun = Pick<DiskRun<Plan>, 'store' | 'settings' | 'control'> & { resultPath: string }

/** A run that commits is the store's writer from its start, as its changes are to the graph that it saw. */
export async function evolve(run: DiskRun<Plan>, launch: Launch): Promise<DiskOutcome> {
  if (!run.settings.commit) return runWithStream(run, launch)
  const path = storePathOf(run.store)
  const draft = await StoreDraft.open(path, { ...run.control, force: true })
  try {
    const current = Store.open(path)
    current.close()
    if (current.fingerprint !== run.store.fingerprint)
      throw new InputError(`${path} has changed since it was opened. Start again.`)
    return await runWithStream(run, launch, draft)
  } catch (error) {
    draft.discard()
    throw error
  }
}

async function runWithStream(
  run: DiskRun<Plan>,
  launch: Launch,
  draft?: StoreDraft,
): Promise<DiskOutcome> {
  const { store, settings, plan, control } = run
  const { team, stream, partitions } = settings
  const room = { spareVertices: spareVerticesOf(settings), bytesPerLoad: plan.bytesPerLoad }
  const reader = stream && new StreamReader(store, room.spareVertices)
  const splitLoad =
    partitions === undefined ? Infinity : Math.max(LEAST_SPLIT_LOAD, 2 * plan.capacity)
  const evolution: Evolution = { ...room, splitLoad, queue: reader?.queue }

  // The calling thread must stay free to read the stream.
  const own = reader && team.threads === 1 ? new Team({ threads: 1, isDetached: true }) : undefined
  const controller = new AbortController()
  const abort = () => controller.abort()
  let failure: { error: unknown } | undefined
  throwIfAborted(control.signal)
  control.signal?.addEventListener('abort', abort)
  reader?.run(stream ?? []).catch((error) => {
    failure = { error }
    abort()
  })
  const signal = reader ? controller.signal : control.signal
  const { changes, ...outcome } = await launch(own ?? team, { ...control, signal }, evolution)
    .catch((error) => Promise.reject(failure ? failure.error : error))
    .finally(() => {
      reader?.stop()
      control.signal?.removeEventListener('abort', abort)
      return own?.close()
    })

  const made = changes as Changes
  const { added, removed, reweighted, splits, vertices } = made
  const fresh = [...(reader?.newIds.keys() ?? [])]
    .slice(0, vertices - store.graph.vertices)
    .map((key) => ({ side: Number(key[0]), id: key.slice(1) }))
  const missing = made.missing + (reader?.unknown ?? 0)
  const resultPath = run.request.result.path
  const warnings = [...(outcome.warnings ?? [])]
  if (reader && !reader.isDrained)
    warnings.push(
      `The program used up its iterations before the stream ended. What follows line ${formatCount(reader.lastLineTaken)} was not taken.`,
    )
  return {
    ...outcome,
    rows: vertices,
    warnings,
    statistics: {
      ...outcome.statistics,
      partitions: made.partitions,
      changes: {
        added,
        removed,
        reweighted,
        missing,
        newVertices: fresh.length,
        splits,
        committed: settings.commit === true,
      },
    },
    conclude: concluding({ store, settings, control, resultPath }, made, fresh, draft),
  }
}

/** Apart from the run, whose scope would keep the workspace alive beside the commit. */
function concluding(run: EndedRun, made: Changes, fresh: Named[], draft?: StoreDraft) {
  return async (result: Result) => {
    if (draft) await commit(run, made, fresh, draft).finally(() => draft.discard())
    return withNewVertices(result, fresh, made.edges)
  }
}

async function commit(
  { store, settings, control, resultPath }: EndedRun,
  made: Changes,
  fresh: Named[],
  draft: StoreDraft,
) {
  const names = scatteredReader(store.handle)
  const { ids, graph } = names
  const nameOf = (vertex: number): Named => {
    if (vertex >= graph.vertices) return fresh[vertex - graph.vertices]
    const rank = names.rankOfVertex(vertex)
    return { id: ids.idOf(rank), side: ids.sideOf(rank) }
  }
  function* edgesAt(first: number, count: number, isWeighted: boolean) {
    const numbers = new Float64Array(3 * PIECE_EDGES)
    for (let done = 0; done < count; done += PIECE_EDGES) {
      const piece = numbers.subarray(0, 3 * (count - done))
      File.with(resultPath, 'read', (file) => file.read(piece, made.position + 24 * (first + done)))
      for (let at = 0; at < piece.length; at += 3) {
        const ends = [nameOf(piece[at]), nameOf(piece[at + 1])]
        const [source, target] = graph.directed ? ends : ends.sort((a, b) => a.side - b.side)
        if (ids.bipartite && source.side >= target.side)
          throw new ProgramError(
            `Nothing was committed: the edge from ${quoted(source.id)} to ${quoted(target.id)} does not run from the left side to the right.`,
          )
        yield [source.id, target.id, isWeighted ? piece[at + 2] : undefined] as const
      }
    }
  }
  const [removed, changed] = made.counts
  const { team, memoryBytes, scratch } = settings
  await updateStore(storePathOf(store), {
    ...control,
    team,
    memoryBytes,
    scratch,
    draft,
    remove: edgesAt(0, removed, false),
    add: edgesAt(removed, changed, made.hasWeights),
    vertices: fresh.length > 0 ? fresh : undefined,
  })
}

/** The run ranked new vertices as they came, and a result has them in id order. */
function withNewVertices(result: Result, fresh: Named[], edges: number): Result {
  const { handle, ids, graph } = result.store
  const keyOf = (id: string) => (ids.kind === 'text' ? Buffer.from(id) : BigInt(id))
  const compare = (a: Buffer | bigint, b: Buffer | bigint) =>
    typeof a === 'bigint' ? Number(a - (b as bigint)) : a.compare(b as Buffer)
  const sorted = fresh
    .map(({ id, side }, arrival) => ({
      id,
      side,
      arrival,
      key: keyOf(id),
      before: -1 - ids.locate(id, side),
    }))
    .sort((a, b) => a.side - b.side || compare(a.key, b.key))
  const arrivals = Uint32Array.from(sorted, ({ arrival }) => arrival)
  const ranks = new Insertions(
    Uint32Array.from(sorted, ({ before }, index) => before + index),
    graph.vertices,
  )
  const rankOfArrival = new Uint32Array(fresh.length)
  for (const [index, arrival] of arrivals.entries()) rankOfArrival[arrival] = ranks.taken[index]
  const inRun = (rank: number) =>
    ranks.has(rank) ? graph.vertices + arrivals[ranks.newBefore(rank)] : ranks.oldOf(rank)
  const inResult = (rank: number) =>
    rank < graph.vertices
      ? ranks.renumber(Uint32Array.of(rank))[0]
      : (rankOfArrival[rank - graph.vertices] ?? rank)

  const grown = fresh.length > 0 ? addVertices(handle, sorted).store : handle
  return {
    ...result,
    store: new StoreReader({ ...grown, graph: { ...grown.graph, edges } }),
    columns: result.columns.map(({ at, ...column }) => ({
      ...column,
      at:
        fresh.length === 0
          ? at
          : (rank) => (column.kind === 'vertex' ? inResult(at(inRun(rank))) : at(inRun(rank))),
    })),
  }
}
