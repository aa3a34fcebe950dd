// The options of `run`.

import { ALGORITHMS, type AnyAlgorithm, type Options } from '@graphmill/algorithms/internal'
import { CHECKPOINTS, type ParameterValue } from '@graphmill/engine/internal'
import {
  EDGE_RESULT_EXTENSIONS,
  RESULT_EXTENSIONS,
  RESULT_FORMATS,
} from '@graphmill/graph-io/internal'
import {
  ALGORITHM_OPTIONS,
  AUTO,
  ENGINE_CHOICE,
  ENGINE_OPTIONS,
  type JobOptions,
  WITH_GROUPS,
} from '@graphmill/runner/internal'
import { asFlag, option, type SharedOption } from '@graphmill/runtime/internal'
import type { Command } from 'commander'
import { InvalidArgumentError, Option } from './commander.js'
import { type CommonFlags, growingList, realNumber, wholeNumber } from './options.js'
import type { ReadFlags } from './read-flags.js'
import { addingUp } from './repeated-flags.js'

export interface RunFlags extends CommonFlags, ReadFlags, JobOptions {
  iterations?: number
  param?: Options
  commit?: boolean
  top: number
  repeat: number
}

/** Other commands run their algorithms on one machine, in one go, and change no store. */
export const FOR_RUN_ONLY = [
  'transport',
  'stream',
  'commit',
  'checkpoint',
  'checkpointEvery',
  'resume',
]

/** An id may have a comma in it, so it is never a list. */
const addSource = addingUp((id: string, earlier: string[] = []) => [...earlier, id])

const algorithmsThat = (test: (algorithm: AnyAlgorithm) => unknown) =>
  Object.values(ALGORITHMS)
    .filter(test)
    .map(({ name }) => name)
    .join(', ')

/** Those of the algorithms and the engines, but for any in `without`. */
export function addJobOptions(command: Command, without: string[] = []): Command {
  const [needSource, takeSource] = ['required', 'optional'].map((need) =>
    algorithmsThat(({ source }) => source === need),
  )
  const takeMany = algorithmsThat(({ manySources }) => manySources)
  command
    .optionsGroup('Where to start, and to end:')
    .option(
      '--source <id>',
      `where ${needSource} start; optional for ${takeSource}; may be repeated for ${takeMany}`,
      addSource,
    )
    .option('--sources <file>', `${takeMany}: start from all the vertices that it lists`)
    .option(
      '--target <id>',
      `${algorithmsThat(({ paths }) => paths)}: print a shortest path to this vertex`,
    )
    .optionsGroup('Settings of the algorithms:')
  for (const [name, shared] of ALGORITHM_OPTIONS) command.addOption(flagFor(name, shared))
  command
    .option('--param <name=value>', 'for your own module; may be repeated', addingUp(addParameter))
    .optionsGroup('Engine:')
    .addOption(
      new Option('--engine <name>', 'what runs it')
        .choices(ENGINE_CHOICE.choices ?? [])
        .default(AUTO),
    )
  for (const [name, shared] of ENGINE_OPTIONS)
    if (!without.includes(name)) command.addOption(engineFlag(name, shared))
  return command
}

export function addRunOptions(command: Command): Command {
  const edgeMeanings = Object.values(ALGORITHMS).flatMap(({ name, edges }) =>
    edges ? `${name}: ${edges.meaning}` : [],
  )
  command
    .optionsGroup('Result:')
    .option(
      '--output <file>',
      `write every vertex to a ${RESULT_EXTENSIONS} file, or to - for standard output`,
    )
    .option(
      '--edge-output <file>',
      `write edges to a ${EDGE_RESULT_EXTENSIONS} file; ${edgeMeanings.join('; ')}`,
    )
    .option('--groups <file>', `${WITH_GROUPS}: write each group's size, edges and cut to a file`)
    .option('--with <names>', 'attributes to add as columns of --output', growingList)
    .option('--label <name>', 'an attribute to print beside each id')
    .option('--output-format <name>', RESULT_FORMATS.join(', '))
    .option('--empty-unreachable', 'in that file, leave a value empty in place of Infinity')
    .option('--top <n>', 'vertices to print', wholeNumber(0), 10)
    .option('--verify', 'check the answer with a simple serial method')
    .option('--repeat <n>', 'run so many times, and report the median time', wholeNumber(1), 1)
  return addJobOptions(command)
}

/** Those of one engine stand under its name, and so need not repeat it. */
function engineFlag(name: string, { type, takers }: SharedOption) {
  const [[owner, spec]] = takers
  if (takers.length === 1)
    return flagFor(name, { type, takers: [['', spec]] }).helpGroup(`On the ${owner} engine:`)
  const group = name in CHECKPOINTS ? 'Going on after a crash:' : 'Engine:'
  return flagFor(name, { type, takers }).helpGroup(group)
}

/** It only reads the value, which the runner then checks. Those who mean the same by it share a part of its help. */
export function flagFor(name: string, { type, takers }: SharedOption) {
  const meanings = new Map<string, string[]>()
  for (const [owner, { help, default: usual }] of takers) {
    const meaning = usual ? `${help} (default: ${usual})` : help
    meanings.set(meaning, [...(meanings.get(meaning) ?? []), owner])
  }
  const [[, { placeholder = 'value' }]] = takers
  const flag = new Option(
    `${asFlag(option(name))}${type.form === 'switch' ? '' : ` <${placeholder}>`}`,
    [...meanings]
      .map(([meaning, owners]) => (owners[0] ? `${owners.join(', ')}: ${meaning}` : meaning))
      .join('; '),
  )
  if (type.choices) return flag.choices(type.choices)
  if (type.form === 'digits') return flag.argParser(wholeNumber(0))
  return type.form === 'number' ? flag.argParser(realNumber) : flag
}

function addParameter(text: string, earlier: Options = {}): Options {
  const [, name, spelled] = /^([^=]+)=(.*)$/s.exec(text) ?? []
  if (!name) throw new InvalidArgumentError('Write it as name=value.')
  // A number must survive being one: a 64-bit id, or 007, stays text.
  const isNumber = /^-?(0|[1-9]\d{0,14})(\.\d+)?(e[+-]?\d+)?$/i.test(spelled)
  const value: ParameterValue = isNumber
    ? Number(spelled)
    : /^(true|false)$/.test(spelled)
      ? spelled === 'true'
      : spelled
  return { ...earlier, [name]: value }
}
