// The order of a portable program's passes, which is the same on every engine.

import { ProgramError } from '@graphmill/runtime'
import { describeValue } from '../programs/fields.js'
import type { PhaseRules, Rules } from '../programs/rules.js'
import type { Pass } from './pass.js'

/** An engine's way to move messages. */
export interface Carrier {
  /** Whether it would rather send the next round's messages in the pass that applies this one's. */
  readonly sendsAhead: boolean
  /** Collective. Returns the row of all vertices. */
  run(pass: Pass): Float64Array
  /** Collective. Whether no message waits. Only with this may an asynchronous program's rounds merge. */
  isQuiet?(): boolean
}

/** The share of a run that is done counts in so many parts. */
const PROGRESS_PARTS = 1000

/** Its methods are collective. Those that make a round return whether the run is over. */
export class Schedule {
  /** Where `send` sees the run, it must wait until the last round has been totalled. */
  readonly isSendingAhead: boolean
  /** How often a vertex has got a flag. */
  activations = 0
  private readonly isMerging: boolean
  /** After resuming, the engine does not know which vertices have flags. */
  private knowsFlags = false
  private share = 0

  constructor(
    private readonly rules: Rules,
    private readonly carrier: Carrier,
  ) {
    this.isSendingAhead = carrier.sendsAhead && !rules.records
    this.isMerging = rules.traits.isAsynchronous && carrier.isQuiet !== undefined
  }

  get progress(): [done: number, total?: number] {
    const { program, run, rounds } = this.rules
    if (!program.progress) return [run.round, rounds < Infinity ? rounds : undefined]
    // A change that is not steady must not make the run seem to begin anew.
    if (run.round > 0) this.share = Math.min(1, Math.max(this.share, program.progress(run) || 0))
    return [this.share * PROGRESS_PARTS, PROGRESS_PARTS]
  }

  /** For an engine whose passes are long. `share` is how much of this one is done. */
  progressWithin({ lane, receives }: Pass, share: number): [done: number, total?: number] {
    const { program, run, rounds } = this.rules
    if (program.progress) return [this.share * PROGRESS_PARTS, PROGRESS_PARTS]
    const part = (lane.index + (receives ? share : 0)) / lane.phase.lanes.length
    return [Math.max(0, run.round - 1 + part), rounds < Infinity ? rounds : undefined]
  }

  /** Round 0. */
  start(): boolean {
    const { rules, isSendingAhead } = this
    const starts = !this.isPhased
    const active = this.run({
      ...(isSendingAhead ? this.firstSending() : { lane: this.phase.lanes[0], keepsFlags: true }),
      initialises: true,
      starts,
      recounts: true,
      takesTotals: true,
      visitsAll: true,
    })
    this.knowsFlags = true
    return starts ? this.isOver(active) : rules.rounds === 0
  }

  /** In place of `start`, for an engine that has restored the vertices but none of their messages. */
  resume(): boolean {
    if (!this.isSendingAhead) return false
    this.run({ ...this.firstSending(), readsFlags: true, visitsAll: true })
    return this.isMerging && this.isOver(0)
  }

  /** With `isSaved`, it leaves every vertex's flags for a checkpoint. */
  step(isSaved = false): boolean {
    const { run, traits, rounds } = this.rules
    run.round++
    run.phaseRound++
    if (!this.isSendingAhead) return this.sendAndApply()
    const { everyRound, lanes } = this.phase
    const [lane] = lanes
    const active = this.run({
      lane,
      hears: lane.channel,
      sends: run.round < rounds ? lane.channel : undefined,
      receives: true,
      takesTotals: true,
      isEveryoneActive: everyRound,
      visitsAll: everyRound || traits.hasAggregates || isSaved,
      keepsFlags: isSaved,
    })
    return this.isOver(active)
  }

  /** Leaves the result in the vertices' values. */
  finish(): void {
    const { program, records, fields } = this.rules
    const hasWork = records
      ? records.finish || fields.some(({ kind }) => kind === 'set' || kind === 'vertex')
      : 'result' in program && program.result
    if (hasWork) this.run({ lane: this.phase.lanes[0], finishes: true, visitsAll: true })
  }

  private get isPhased(): boolean {
    return this.rules.records?.phases !== undefined
  }

  private get phase(): PhaseRules {
    const { phases, run } = this.rules
    return phases.find(({ name }) => name === run.phase) as PhaseRules
  }

  /** A pass that finds no messages from a round before it. */
  private firstSending(): Pass {
    const { run, rounds } = this.rules
    const { everyRound, lanes } = this.phase
    const [lane] = lanes
    const sends = run.round < rounds ? lane.channel : undefined
    const hears = this.isMerging ? sends : undefined
    return { lane, sends, hears, receives: this.isMerging, isEveryoneActive: everyRound }
  }

  private sendAndApply(): boolean {
    const { rules, phase, isPhased } = this
    const { run, traits } = rules
    const { lanes, everyRound, settings } = phase
    const isEntering = isPhased && run.phaseRound === 1
    const starts = isEntering && settings.startsActive !== undefined
    const isEveryoneActive = everyRound || (isEntering && !starts)
    const isLast = run.phaseRound >= phase.rounds || run.round >= rules.rounds
    const takesTotals = traits.hasAggregates && (isLast || !isPhased)
    const visitsAll = isEveryoneActive || !this.knowsFlags

    // Written out, because spreading objects would cost more than the rest of a narrow round.
    let active = 0
    for (const lane of lanes) {
      const { channel, index } = lane
      if (starts && index === 0)
        this.run({
          lane,
          sends: channel,
          starts,
          recounts: true,
          keepsFlags: true,
          visitsAll: true,
        })
      else if (channel)
        this.run({ lane, sends: channel, isEveryoneActive, readsFlags: true, visitsAll })
      const isApplying = index === lanes.length - 1
      active = this.run({
        lane,
        hears: channel,
        receives: true,
        isEveryoneActive,
        readsFlags: true,
        keepsFlags: true,
        recounts: isApplying,
        takesTotals: isApplying && takesTotals,
        visitsAll: visitsAll || (isApplying && takesTotals),
      })
    }
    this.knowsFlags = true
    if (!isPhased) return this.isOver(active)

    if (!isLast && (active > 0 || (everyRound && phase.rounds < Infinity))) return false
    if (traits.hasAggregates && !takesTotals)
      this.run({ lane: lanes[0], takesTotals: true, visitsAll: true })
    return run.round >= rules.rounds || !this.chooseNextPhase()
  }

  /** Returns the count of flags. */
  private run(pass: Pass): number {
    const { aggregates, run } = this.rules
    const row = this.carrier.run(pass)
    for (const [index, { name }] of pass.takesTotals ? aggregates.entries() : []) {
      run.totals[name] = row[index + 1]
      if (Number.isNaN(row[index + 1])) this.rules.notANumber(`the aggregate ${name}`)
    }
    this.activations += row[0]
    return row[0]
  }

  /** For a program without phases. */
  private isOver(active: number): boolean {
    if (this.isMerging) return this.carrier.isQuiet?.() === true
    const { rules } = this
    const { run, rounds, program } = rules
    const { halt } = program
    if ((run.round > 0 && halt && rules.answered(halt(run), 'halt')) || run.round >= rounds)
      return true
    const endsByItself = this.phase.everyRound && (halt !== undefined || rounds < Infinity)
    return active === 0 && !endsByItself
  }

  /** Returns whether there is one. */
  private chooseNextPhase(): boolean {
    const { run, records, phases } = this.rules
    const variables = { ...run.variables }
    const name = records?.next?.({ ...run, variables })
    for (const [key, value] of Object.entries(variables)) {
      if (!Object.hasOwn(run.variables, key))
        throw new ProgramError(`next set ${key}, which is not among the program's variables.`)
      if (typeof value !== 'number' || Number.isNaN(value))
        throw new ProgramError(`next set ${key} to ${describeValue(value)}. It must be a number.`)
    }
    run.variables = Object.freeze(variables)
    if (name === null) return false
    if (!phases.some((phase) => phase.name === name))
      throw new ProgramError(
        `next returned ${describeValue(name)} after the phase ${run.phase}. It must return null, or one of: ${phases.map((phase) => phase.name).join(', ')}.`,
      )
    run.phase = name as string
    run.phaseRound = 0
    return true
  }
}

/** What a checkpoint holds of the run: the totals, and in a program with phases where it stands. */
export function positionOf({ run, phases, records }: Rules): Float64Array {
  const { totals, phase, phaseRound, variables } = run
  const index = phases.findIndex(({ name }) => name === phase)
  const place = records?.phases ? [index, phaseRound, ...Object.values(variables)] : []
  return Float64Array.of(...Object.values(totals), ...place)
}

export function restorePosition(
  { run, phases }: Rules,
  round: number,
  position: Float64Array,
): void {
  const names = Object.keys(run.totals)
  for (const [index, name] of names.entries()) run.totals[name] = position[index]
  const [phase = 0, phaseRound = round, ...values] = position.subarray(names.length)
  const variables = Object.keys(run.variables).map((name, index) => [name, values[index]])
  Object.assign(run, {
    round,
    phase: phases[phase].name,
    phaseRound,
    variables: Object.freeze(Object.fromEntries(variables)),
  })
}
