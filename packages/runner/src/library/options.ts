// The library's options, and messages in their terms.

import { type Id, PART_OPTIONS, READ_OPTIONS } from '@graphmill/graph-io/internal'
import { GraphmillError, type RunControl, UsageError } from '@graphmill/runtime'
import {
  checkNames,
  checkOption,
  type Message,
  messageOf,
  option,
  type Spelling,
  SWITCH,
  say,
  spell,
  withTimeLeft,
} from '@graphmill/runtime/internal'
import { ENGINES } from '../engines/list.js'
import type { EngineOptions } from '../engines/options.js'
import { ALGORITHM_OPTIONS } from '../job/request.js'
import type { SourceOptions } from '../job/sources.js'

export interface ResourceOptions extends RunControl {
  /** Default: the cores available. */
  threads?: number
  /** In bytes, or like `'512M'`. It covers Node and graphmill; your own data comes on top. Default: what is free. */
  memory?: number | string
  /** Where temporary files go. Default: the system's folder. */
  scratch?: string
}

/** How to read a graph, and what it may use of the machine. */
export interface OpenOptions extends SourceOptions, ResourceOptions {}

/** The options of any run. One that only some engines take narrows `auto` to those. */
export interface RunOptions extends RunControl, EngineOptions {
  /** An attribute of the vertices, which each row then has as its `label`. */
  label?: string
  /** Attributes of the vertices, which each row then has under `attributes`, and `save` writes as columns. */
  with?: readonly string[]
}

/** The further options of a run of a built-in. */
export interface BuiltInOptions extends RunOptions {
  /** Checks the answer by a simple serial method, on the calling thread. A wrong one is an error. */
  verify?: boolean
  /** For `bcc`, `similar` and `spanning-forest`, which give edges a value too: a `.tsv` or `.csv` file to write them to. */
  edgeOutput?: string | URL
  /** For components and communities: a file to write a row for each to, with its `size`, `edges` and `cut`. */
  groups?: string | URL
}

/** The options of a run of your own module. */
export interface ProgramOptions extends RunOptions {
  /** The vertex for which `isSource` holds. */
  source?: Id
  /** Further ones: a file that lists them, or ids. */
  sources?: string | URL | Iterable<Id>
  /** The most rounds to run, and which way to follow edges, in place of the module's own. */
  iterations?: number
  direction?: 'out' | 'in' | 'both'
  /** What the module gets as its `parameters`. */
  parameters?: Record<string, string | number | boolean>
}

/**
 * Options as `run` takes them: where there may be several sources, `source` may be a list. The
 * exported types keep to one id, because released programs read it as one.
 */
export type WithSourceList<Options> = 'sources' extends keyof Options
  ? { [Key in keyof Options]: Options[Key] | (Key extends 'source' ? readonly Id[] : never) }
  : Options

export const CONTROL_NAMES = ['signal', 'onProgress']
export const OPEN_NAMES = [
  ...READ_OPTIONS,
  ...PART_OPTIONS,
  'weightAttribute',
  'threads',
  'memory',
  'scratch',
  ...CONTROL_NAMES,
]
export const RUN_NAMES = [
  ...ALGORITHM_OPTIONS.keys(),
  ...['source', 'sources', 'target', 'parameters', 'verify', 'edgeOutput', 'groups', 'engine'],
  ...['label', 'with'],
  ...ENGINES.flatMap(({ options }) => Object.keys(options)),
  ...CONTROL_NAMES,
]
const SWITCHES = [
  'directed',
  'header',
  'quotes',
  'textIds',
  'bipartite',
  'force',
  'merge',
  'verify',
  'emptyUnreachable',
  'largestComponent',
]

const asProperty: Spelling = ({ option, value }) => {
  const name = option === 'outputFormat' ? 'format' : option
  if (typeof value === 'boolean') return `\`${name}: ${value}\``
  const shown = Array.isArray(value) ? `[${value.join(', ')}]` : value
  return `\`${name}\`${value === undefined ? '' : ` ${shown}`}`
}

export const inLibraryTerms = (message: Message) => spell(message, asProperty)

/**
 * Every call of the library checks the names of its options, and has its errors name them as it
 * does. `action` gets them with an `onProgress` that is told the time left.
 */
export async function libraryCall<Options extends object, Value>(
  call: string,
  options: Options,
  names: readonly string[],
  action: (options: Options) => Promise<Value>,
): Promise<Value> {
  try {
    checkNames(options, names, call)
    for (const name of SWITCHES) checkOption(name, SWITCH, Reflect.get(options, name))
    const list = Reflect.get(options, 'with')
    if (list !== undefined && !Array.isArray(list))
      throw new UsageError(say`${option('with')} takes an array of names.`)
    const { onProgress }: RunControl = options
    return await action(onProgress ? { ...options, onProgress: withTimeLeft(onProgress) } : options)
  } catch (error) {
    throw asLibraryError(error)
  }
}

/** Has an error name options as the library does. */
export function asLibraryError(error: unknown): unknown {
  if (!(error instanceof GraphmillError)) return error
  const message = inLibraryTerms(messageOf(error))
  // The stack begins with the message.
  return Object.assign(error, {
    message,
    stack: error.stack?.replace(error.message, () => message),
  })
}
