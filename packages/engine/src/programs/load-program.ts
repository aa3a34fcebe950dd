// From a user's module to a job, and from that job to the program on each thread.

import { existsSync } from 'node:fs'
import { basename } from 'node:path'
import { pathToFileURL } from 'node:url'
import { InputError, ProgramError, UsageError } from '@graphmill/runtime'
import { quoted } from '@graphmill/runtime/internal'
import type { GraphInfo } from '@graphmill/shard-format'
import type { Job, Offers } from '../engine.js'
import { sourceRanks } from '../sources.js'
import { requireAttributes } from './attributes.js'
import { isObject, type Presentation, type ProgramApi, presentationOf } from './checks.js'
import { type Imported, importModule } from './import-module.js'
import { blameProgram, programName } from './program-errors.js'
import { type PortableProgram, Rules } from './rules.js'
import type { AnySliceProgram } from './slice-records.js'
import { SLICE_API } from './slice-shape.js'
import type { AnyUpdateProgram } from './update-program.js'
import { UPDATE_API } from './update-shape.js'
import type { ProgramContext } from './vertex-program.js'

/** What an engine runs, besides portable programs: the export under its own name. */
export interface OwnExport<Traits = unknown> {
  name: string
  /** Absent if the export is a function that only a run may call. */
  api?: ProgramApi<Traits>
}

const PORTABLE = { name: 'default', api: { limit: 'rounds' } }
/** These set a program's own direction and limit, unless its module declares them as parameters. */
const STANDARD = ['direction', 'iterations']

/** By URL. */
const loaded = new Map<string, ProgramModule>()

export const contextOf = (job: Job, graph: GraphInfo): ProgramContext => ({
  parameters: job.parameters,
  graph,
  hasSource: sourceRanks(job).length > 0,
  sourceCount: sourceRanks(job).length,
})

/** What an engine must know of its own export, if the job's module has one. */
export function ownTraits<Traits>(
  job: Job,
  graph: GraphInfo,
  own: Required<OwnExport<Traits>>,
): Traits | undefined {
  const offer = job.offers?.[own.name]
  if (offer !== true) return offer as Traits | undefined
  const module = loaded.get(job.program ?? '')
  if (!module) throw new UsageError(`Load ${job.algorithm} with ProgramModule.load first.`)
  return module.blamed(() => own.api.traitsOf(module.program(own, job, graph) as never))
}

/** A user's module, which makes jobs for any engine that it has a program for. */
export class ProgramModule {
  private constructor(
    readonly url: string,
    readonly exports: Record<string, unknown>,
    private readonly compiled: Imported['compiled'],
    /** The named exports that are programs, or may be. */
    private readonly named: OwnExport[],
    private readonly takesStandard: boolean,
  ) {}

  /**
   * By a path, or by a file URL. If the engines' own exports are `known`, `job` checks those too.
   * Otherwise any named export may be a program, and its engine checks it before a run.
   */
  static async load(place: string, known?: OwnExport[]): Promise<ProgramModule> {
    const url = place.startsWith('file:') ? place : pathToFileURL(place).href
    if (!existsSync(new URL(url)))
      throw new InputError(
        `Cannot read ${programName(url)}: there is no such file. Check the path of your module.`,
      )
    return ProgramModule.from(url, await importModule(url), known)
  }

  /** The module of a job, on a thread that runs it. A built-in has none. */
  static async of({ program, compiled }: Job): Promise<ProgramModule | undefined> {
    if (program === undefined) return undefined
    if (!compiled) return ProgramModule.load(program)
    return ProgramModule.from(program, await importModule(program, compiled))
  }

  private static from(url: string, { exports, compiled }: Imported, known?: OwnExport[]) {
    const others = Object.keys(exports).filter((name) => !['default', 'parameters'].includes(name))
    const candidates: OwnExport[] = known ?? others.map((name) => ({ name }))
    const named = candidates.filter(({ name }) => exports[name] !== undefined)
    // An export that is a function of its own has no direction or limit that an engine could set.
    const module = new ProgramModule(
      url,
      exports,
      compiled,
      named,
      !known || named.every(({ api }) => api),
    )
    loaded.set(url, module)
    const mayBeProgram = ({ name }: OwnExport) => known || Object(exports[name]) === exports[name]
    if (exports.default !== undefined || named.some(mayBeProgram)) return module
    const names = known?.map(({ name }) => name).join(', ') ?? 'after an engine'
    throw new ProgramError(
      `${programName(url)}: it exports no program. Write: export default { init, combine, apply }, or export one named ${names.replace(/, (?=\w+$)/, ' or ')}.`,
    )
  }

  /** Runs some of the module's code, and points whatever goes wrong at the module. */
  blamed<T>(action: () => T): T {
    try {
      return action()
    } catch (error) {
      throw blameProgram(error, this.url)
    }
  }

  /** Any export may be a helper, so those that only look like a mistake get a warning. */
  strayExports(engines: readonly { name: string; isPortableOnly?: boolean }[]): string[] {
    const used = ['default', 'parameters', ...this.named.map(({ name }) => name)]
    const isUsed = (value: unknown) => used.some((name) => this.exports[name] === value)
    return Object.entries(this.exports).flatMap(([name, value]) => {
      const plain = name.toLowerCase().replace(/_/g, '')
      const engine = engines.find((each) => each.name === plain)
      const meant = /^param(eter)?s?$/.test(plain) ? 'parameters' : engine?.name
      if (meant === undefined || isUsed(value) || Object(value) !== value) return []
      const remedy = engine?.isPortableOnly
        ? `${meant} runs only the default export`
        : `Name it ${meant}`
      return `${programName(this.url)} exports ${name}, which nothing uses. ${remedy}.`
    })
  }

  /** Checks the given parameters against those that the module declares, and adds their defaults. */
  parameters(given: Job['parameters']): Job['parameters'] {
    const { parameters: declared } = this.exports
    const isOpen =
      declared === undefined &&
      [PORTABLE, ...this.named].some(({ name }) => typeof this.exports[name] === 'function')
    if (declared !== undefined && !isObject(declared))
      throw new ProgramError(
        `${programName(this.url)}: parameters must be an object of defaults, such as { hops: 3 }.`,
      )
    const defaults = (declared ?? {}) as Job['parameters']
    const standard = this.takesStandard ? STANDARD : []
    const parameters = { ...defaults, ...given }
    for (const [name, value] of Object.entries(given)) {
      const type = typeof defaults[name]
      if (!isOpen && !Object.hasOwn(defaults, name) && !standard.includes(name)) {
        const takes = Object.keys(defaults).join(', ') || 'none, unless it exports a function'
        throw new UsageError(
          `${programName(this.url)} has no parameter ${quoted(name)}. It takes ${takes}.`,
        )
      }
      if (type === 'string') parameters[name] = String(value)
      else if ((type === 'number' || type === 'boolean') && typeof value !== type)
        throw new UsageError(
          `The parameter ${name} must be a ${type}, not ${quoted(String(value))}.`,
        )
    }
    return parameters
  }

  /** `source` is a rank. Any mistake in the shape of a program shows here, before a run starts. */
  job(
    graph: GraphInfo,
    {
      parameters = {},
      source,
      sources,
    }: Partial<Pick<Job, 'parameters' | 'source' | 'sources'>> = {},
  ): Job {
    const algorithm = basename(programName(this.url))
    const job = {
      algorithm,
      program: this.url,
      parameters: this.parameters(parameters),
      source,
      ...(sources && { source: sources[0], sources }),
    }
    return this.blamed(() => {
      const rules = this.exports.default === undefined ? undefined : this.rules(job, graph)
      const offers: Offers = {}
      let showsGroups = rules?.presentation.top === 'groups'
      for (const { name, api } of this.named) {
        const program = api && this.program({ name, api }, job, graph)
        offers[name] = api?.traitsOf(program as never) ?? true
        if (program) showsGroups ||= presentationOf(program as Presentation).top === 'groups'
      }
      return {
        ...job,
        ...(this.compiled && { compiled: this.compiled }),
        offers: { ...offers, portable: rules?.traits, showsGroups },
      }
    })
  }

  rules(job: Job, graph: GraphInfo): Rules {
    const rules = new Rules(this.program(PORTABLE, job, graph) as PortableProgram)
    requireAttributes(rules.records?.attributes, graph)
    return rules
  }

  updateProgram(name: string, job: Job, graph: GraphInfo): AnyUpdateProgram {
    return this.program({ name, api: UPDATE_API }, job, graph) as AnyUpdateProgram
  }

  sliceProgram(job: Job, graph: GraphInfo, name = 'graphslice'): AnySliceProgram {
    return this.program({ name, api: SLICE_API }, job, graph) as AnySliceProgram
  }

  /** An export as the job's parameters make it, not yet checked. */
  program(
    { name, api: { limit } }: { name: string; api: Pick<ProgramApi, 'limit'> },
    job: Job,
    graph: GraphInfo,
  ): unknown {
    const { [name]: exported, parameters: declared } = this.exports
    const program = typeof exported === 'function' ? exported(contextOf(job, graph)) : exported
    if (!isObject(program)) return program
    const overrides = STANDARD.filter(
      (each) => job.parameters[each] !== undefined && !Object.hasOwn(Object(declared), each),
    ).map((each) => [each === 'iterations' ? limit : each, job.parameters[each]])
    const copy = { ...program, ...Object.fromEntries(overrides) }
    return Object.setPrototypeOf(copy, Object.getPrototypeOf(program))
  }
}
