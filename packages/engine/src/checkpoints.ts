// A folder of checkpoints, as docs/store-format.md specifies it. Each is a subfolder with a part for
// each worker, and counts only once its manifest is there, which is written last.

import { randomBytes } from 'node:crypto'
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { crc32 } from 'node:zlib'
import { InputError, StoreError, type Thread, UsageError } from '@graphmill/runtime'
import {
  discardTree,
  hold,
  isFolder,
  letGo,
  type Message,
  option,
  plural,
  say,
  spell,
  syncFolder,
  withFileErrors,
} from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import {
  type RecordReader,
  type RecordWriter,
  readSealed,
  writeSealed,
} from '@graphmill/shard-format/internal'
import type { CheckpointSettings, Job } from './engine.js'

const CHECKPOINT_VERSION = 1
const NAME = /^round-(\d+)-[0-9a-f]{8}$/
const MANIFEST = 'manifest'
/** The one before stays, in case the newest is found damaged. */
const KEPT = 2
const DEFAULT_EVERY = 10

/** What a checkpoint belongs to. Each value reads well after "is of". */
interface Identity {
  graph: string
  job: string
  /** With the settings that its parts depend on. */
  engine: string
}

export interface Checkpoint {
  name: string
  round: number
}

/** Plain data, from which any worker can use the folder. */
export interface CheckpointLocation {
  folder: string
  every: number
  identity: Identity
  /** Ends the names of this run's checkpoints. */
  token: string
  /** Those to try when resuming, newest first. */
  candidates: Checkpoint[]
}

export const fileChecksum = (url: string) => crc32(readFileSync(new URL(url))).toString(16)

export function describeJob({
  algorithm,
  program,
  compiled,
  parameters,
  source,
  sources,
}: Job): string {
  const start =
    sources && sources.length > 1
      ? { sources: `${sources.length} with the checksum ${crc32(sources).toString(16)}` }
      : { 'source rank': source }
  const given = Object.entries({ ...parameters, ...start }).filter(
    ([, value]) => value !== undefined,
  )
  const settings = given.map(([name, value]) => `${name} ${JSON.stringify(value)}`).sort()
  const checksums = compiled?.map(({ checksum }) => checksum.toString(16)).join('+')
  const name =
    program === undefined
      ? algorithm
      : `a module with the checksum ${checksums ?? fileChecksum(program)}`
  return settings.length === 0 ? name : `${name} (${settings.join(', ')})`
}

export const describeGraph = ({ vertices, edges }: GraphInfo, fingerprint: string) =>
  `${plural(vertices, 'vertex', 'vertices')} and ${plural(edges, 'edge')} (${fingerprint})`

/** As doubles, because JSON has no infinities. */
export const totalsOf = (totals: Record<string, number>) => Float64Array.from(Object.values(totals))

export function restoreTotals(totals: Record<string, number>, reader: RecordReader): void {
  const saved = reader.array(Float64Array)
  for (const [index, name] of Object.keys(totals).entries()) totals[name] = saved[index]
}

function listIn(folder: string): Checkpoint[] {
  return withFileErrors('read', folder, () => readdirSync(folder))
    .filter((name) => NAME.test(name))
    .map((name) => ({ name, round: Number(NAME.exec(name)?.[1]) }))
    .sort((a, b) => b.round - a.round)
}

/** Undefined if it is missing or damaged. */
const manifestOf = (folder: string, name: string) =>
  readSealed(join(folder, name, MANIFEST), name, (reader) =>
    reader.json<Identity & { version: number }>(),
  )

/** The engine, with its settings, that took the folder's checkpoints if they are of this job. */
export function checkpointedEngine(folder: string, job: Job): string | undefined {
  if (!isFolder(folder)) return undefined
  const found = listIn(folder)
    .map(({ name }) => manifestOf(folder, name))
    .find(Boolean)
  const isOfJob = found?.version === CHECKPOINT_VERSION && found.job === describeJob(job)
  return isOfJob ? String(found.engine) : undefined
}

/**
 * Refuses a folder that holds the checkpoints of anything else, so that none is misused or lost.
 * `origin` says which options decide the engine's settings. On disk it ends the engine's description.
 */
export function openCheckpoints(
  settings: CheckpointSettings,
  given: Identity,
  origin: Message = '',
): CheckpointLocation {
  const identity = { ...given, engine: given.engine + spell(origin) }
  const { folder, every = DEFAULT_EVERY, resume = false } = settings
  if (!(Number.isSafeInteger(every) && every >= 1))
    throw new UsageError(say`${option('checkpointEvery')} must be a whole number, 1 or more.`)
  withFileErrors('write', folder, () => mkdirSync(folder, { recursive: true }))
  const complete = listIn(folder).filter(({ name }) => existsSync(join(folder, name, MANIFEST)))
  for (const { name } of complete) {
    const path = join(folder, name)
    const found = manifestOf(folder, name)
    if (!found) continue
    if (found.version !== CHECKPOINT_VERSION)
      throw new StoreError(
        `${path} is of checkpoint format ${Number(found.version)}, and this release reads format ${CHECKPOINT_VERSION}. Use a newer graphmill.`,
      )
    const aspect = (['graph', 'job', 'engine'] as const).find(
      (each) => found[each] !== identity[each],
    )
    if (!aspect) continue
    const theirs = String(found[aspect]).replace(spell(origin), '')
    const remedy =
      aspect === 'graph'
        ? 'Any update or merge makes a store another. Name the first one'
        : 'Run that again'
    throw new InputError(
      say`${path} is from another ${aspect}: it is of ${theirs}, not of ${given[aspect]}${aspect === 'engine' ? origin : ''}. ${remedy}, or choose another folder for ${option('checkpoint')}.`,
    )
  }
  return {
    folder,
    every,
    identity,
    token: randomBytes(4).toString('hex'),
    candidates: resume ? complete : [],
  }
}

/** One worker's use of the folder. */
export class Checkpoints {
  constructor(readonly site: CheckpointLocation) {}

  isDue(round: number): boolean {
    return round > 0 && round % this.site.every === 0
  }

  /** For the worker that will commit, before any writes its part. If it is stopped first, the parts are removed. */
  begin(round: number): void {
    hold(join(this.site.folder, this.nameOf(round)))
  }

  writePart(round: number, part: number, fill: (writer: RecordWriter) => void): void {
    const name = this.nameOf(round)
    const folder = join(this.site.folder, name)
    withFileErrors('write', folder, () => mkdirSync(folder, { recursive: true }))
    writeSealed(join(folder, `part-${part}`), this.labelOf(name, part), fill)
  }

  /** For one worker, once all have written their parts. */
  commit(round: number, parts: number): void {
    const { folder, identity } = this.site
    const name = this.nameOf(round)
    for (let part = 0; part < parts; part++) {
      if (existsSync(join(folder, name, `part-${part}`))) continue
      throw new InputError(
        say`Worker ${part} wrote its part of a checkpoint to a ${folder} that worker 0 cannot see. Give ${option('checkpoint')} a folder that all hosts share.`,
      )
    }
    writeSealed(join(folder, name, MANIFEST), name, (writer) =>
      writer.json({ version: CHECKPOINT_VERSION, ...identity }),
    )
    letGo(join(folder, name))
    syncFolder(folder)
    // Later rounds are from an earlier run of this job, and stay good.
    const older = listIn(folder).filter((each) => each.round <= round && each.name !== name)
    const kept = older
      .filter((each) => each.round < round && existsSync(join(folder, each.name, MANIFEST)))
      .slice(0, KEPT - 1)
    for (const each of older) if (!kept.includes(each)) discardTree(join(folder, each.name))
  }

  /** Undefined if the part or the manifest is damaged. */
  readPart<T>({ name }: Checkpoint, part: number, use: (reader: RecordReader) => T): T | undefined {
    const folder = join(this.site.folder, name)
    if (!readSealed(join(folder, MANIFEST), name, () => true)) return undefined
    return readSealed(join(folder, `part-${part}`), this.labelOf(name, part), use)
  }

  /** Collective, for an engine whose threads share one state. */
  saveOnLeader(thread: Thread, round: number, fill: (writer: RecordWriter) => void): void {
    thread.barrier()
    if (thread.isLeader) {
      this.begin(round)
      this.writePart(round, 0, fill)
      this.commit(round, 1)
    }
    thread.barrier()
  }

  /** Collective, likewise. The round is 0 if there is no good checkpoint. */
  resumeOnLeader(thread: Thread, restore: (reader: RecordReader, round: number) => void) {
    thread.barrier()
    return thread.broadcast(() => {
      const resumed = this.site.candidates.find((checkpoint) =>
        this.readPart(checkpoint, 0, (reader) => {
          restore(reader, checkpoint.round)
          return true
        }),
      )
      return { resumedFrom: resumed?.round ?? 0, warnings: this.notes(resumed) }
    })
  }

  /** What to tell the user, if the run could not resume from the newest. */
  notes(resumed: Checkpoint | undefined): string[] {
    const { folder, candidates } = this.site
    const damaged = resumed ? candidates.slice(0, candidates.indexOf(resumed)) : candidates
    const start = resumed ? `resumed from round ${resumed.round}` : 'started afresh'
    return damaged.map(
      ({ name }) => `The checkpoint ${join(folder, name)} is damaged, so the run ${start}.`,
    )
  }

  private nameOf(round: number): string {
    return `round-${round}-${this.site.token}`
  }

  private labelOf(name: string, part: number): string {
    const { graph, job, engine } = this.site.identity
    return [name, part, graph, job, engine].join('\n')
  }
}
