// The options that several commands share.

import { DECIMAL_MARKS, FORMAT_NAMES, ORDER_CHOICES } from '@graphmill/graph-io/internal'
import { MAX_THREADS, parseBytes } from '@graphmill/runtime/internal'
import { DUPLICATE_RULES } from '@graphmill/shard-format/internal'
import type { Command } from 'commander'
import { InvalidArgumentError, Option } from './commander.js'
import { addingUp } from './repeated-flags.js'

export const GRAPH_ARGUMENT =
  'a graph file, a folder or pattern of parts, a store, or - for standard input'

export interface CommonFlags {
  threads?: number
  memory?: number
  scratch?: string
  json?: boolean
  quiet?: boolean
  /** Warnings about flags that were given twice. */
  overridden?: string[]
  /** Standard output takes the place of a file, so nothing else may be printed there. */
  sendsData?: boolean
}

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text)
    throw new InvalidArgumentError(
      `Give a whole number${max < Number.MAX_SAFE_INTEGER ? ` from ${min} to ${max}` : `, ${min} or more`}.`,
    )
  }
}

export function realNumber(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text)
  throw new InvalidArgumentError('Give a number.')
}

export const listOf = (text: string) => text.split(',').map((item) => item.trim())

/** Those that may be given several times add up. */
export const growingList = addingUp((text: string, earlier: string[] = []) => [
  ...earlier,
  ...listOf(text),
])

export function addCommonOptions(
  command: Command,
  {
    usesScratch = true,
    memory = 'cap on the whole process, like 512M or 4G (default: what is free)',
  } = {},
): Command {
  command
    .optionsGroup('Resources and reporting:')
    .option(
      '--threads <n>',
      'threads to use (default: the cores available)',
      wholeNumber(1, MAX_THREADS),
    )
  command.option('--memory <size>', memory, parseBytes)
  if (usesScratch)
    command.option('--scratch <folder>', "for temporary files (default: the system's)")
  return command
    .option('--json', 'print one JSON object')
    .option('--quiet', 'print only results, warnings and errors')
    .helpOption('-h, --help', 'show this help')
}

export function addReadOptions(command: Command, { isUpdate = false } = {}): Command {
  command
    .optionsGroup('Reading a file (worked out from its content unless given):')
    .option('--format <name>', FORMAT_NAMES.join(', '))
    .addOption(new Option('--directed', 'edges run one way').conflicts('undirected'))
    .option('--undirected', 'edges run both ways')
    .option('--columns <list>', 'SOURCE,TARGET[,WEIGHT]: names, or numbers from 1', listOf)
    .option('--header', 'the first row names the columns')
    .option('--no-header', 'the first row is an edge')
    .option('--delimiter <char>', 'a character, or tab, comma, semicolon, pipe, space')
    .option('--encoding <name>', 'such as utf-8, utf-16le or windows-1252')
    .addOption(
      new Option('--decimal <mark>', 'the decimal mark of the weights').choices(DECIMAL_MARKS),
    )
    .option('--comments <chars>', 'what starts a comment line, or none')
    .option('--quotes', 'quotes enclose a field, even across lines')
    .option('--no-quotes', 'a quote is a character like any other')
    .option('--list-separator <char>', 'what separates several ids in one field, or none')
    .option('--missing <text>', 'what stands for a missing end, such as NA, or none')
    .option('--text-ids', 'keep ids as they are written, even if all are numbers')
    .option('--skip-lines <n>', 'lines to ignore at the top', wholeNumber(0))
    .option('--bipartite', 'the two columns are separate id spaces')
    .option(
      '--vertices <file>',
      'further vertices: one on each line, or a table whose other columns become attributes',
    )
    .option('--id-column <name>', 'the column of that table that holds the ids')
    .addOption(
      new Option(
        '--duplicates <rule>',
        `the weight that a repeated edge keeps (default: ${isUpdate ? "the file's" : 'min'})`,
      ).choices(DUPLICATE_RULES),
    )
  const where = [
    '--where <condition>',
    'keep the edges for which it holds, like "rating >= 4"',
  ] as const
  if (isUpdate) return command.option(...where)
  return command
    .addOption(
      new Option('--order <order>', 'vertex order inside the store (default: auto)').choices(
        ORDER_CHOICES,
      ),
    )
    .optionsGroup('Choosing a part of a file or a store (applied in this order):')
    .option(...where)
    .option('--where-vertex <condition>', 'keep the vertices whose attributes satisfy it')
    .option('--within <file>', 'keep the vertices that it lists')
    .option('--around <id>', 'keep the vertices near this one, whichever way the edges run')
    .option('--hops <n>', 'how near (default: 1)', wholeNumber(0))
    .option('--largest-component', 'keep the largest weak component')
}
