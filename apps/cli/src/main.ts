#!/usr/bin/env node
import { readFileSync } from 'node:fs'
import { GraphmillError } from '@graphmill/runtime'
import {
  addressRoom,
  asFlag,
  didYouMean,
  endOnSignals,
  MIB,
  messageOf,
  ownProcess,
  printable,
  spell,
} from '@graphmill/runtime/internal'
import type { Command } from 'commander'
import { startThreadsEarly } from './early-threads.js'
import { examples, QUOTE_THE_PATTERN } from './examples.js'
import { keepHeapsSmall } from './heaps.js'
import { watchRepeats } from './repeated-flags.js'
import { guardStreams } from './standard-streams.js'

const COMMANDS: Record<string, () => Promise<(program: Command) => void>> = {
  run: async () => (await import('./commands/run.js')).addRun,
  neighbours: async () => (await import('./commands/questions.js')).addNeighbours,
  path: async () => (await import('./commands/questions.js')).addPath,
  import: async () => (await import('./commands/import.js')).addImport,
  info: async () => (await import('./commands/info.js')).addInfo,
  export: async () => (await import('./commands/export.js')).addExport,
  draw: async () => (await import('./commands/draw.js')).addDraw,
  update: async () => (await import('./commands/update.js')).addUpdate,
  check: async () => (await import('./commands/check.js')).addCheck,
  generate: async () => (await import('./commands/generate.js')).addGenerate,
  bench: async () => (await import('./commands/bench.js')).addBench,
}
const loadHelp = async () => (await import('./commands/help.js')).addHelp
const VERSION_FLAGS = ['--version', '-V']
const EXIT_CODES: Record<string, number> = { usage: 2, cancelled: 130 }
const WRONG_CHOICE = /(?:argument|value) '(.*?)' is invalid.* Allowed choices are (.*)\./
/** Takes away any progress bar, and the cursor's ^C. */
const CLEAR_LINE = '\r\x1b[K'
const LEAST_WORKING_BYTES = 128 * MIB

keepHeapsSmall(process.argv)
ownProcess()
endOnSignals((signal) => {
  process.stderr.write(`${process.stderr.isTTY ? CLEAR_LINE : ''}error: Interrupted.\n`)
  process.exit(128 + signal)
})
startThreadsEarly(process.argv.slice(2))

// V8 would abort while it loads the command.
const room = addressRoom()
if (room && room.bytes < 0) {
  process.stderr.write(
    `error: ${room.refusal('graphmill', LEAST_WORKING_BYTES - room.bytes).message}\n`,
  )
  process.exit(1)
}

// Loading them all would take as long as a small update does.
const named = Object.hasOwn(COMMANDS, process.argv[2]) && COMMANDS[process.argv[2]]
const wanted = named
  ? [named]
  : VERSION_FLAGS.includes(process.argv[2])
    ? []
    : [...Object.values(COMMANDS), loadHelp]
const [commander, adders] = await Promise.all([
  import('./commander.js'),
  Promise.all(wanted.map((load) => load())),
])

guardStreams((error) => {
  process.exitCode ||= fail(error)
})

function fail(error: unknown): number {
  if (error instanceof commander.CommanderError) return error.exitCode === 0 ? 0 : EXIT_CODES.usage
  const isExpected = error instanceof GraphmillError
  const { message = String(error), stack } = Object(error)
  const text = spell(isExpected ? messageOf(error) : message, asFlag, printable)
  const remedy = isExpected ? '' : ' (This is a fault in graphmill. GRAPHMILL_DEBUG=1 shows where.)'
  process.stderr.write(`error: ${text}${remedy}\n`)
  if (process.env.GRAPHMILL_DEBUG) process.stderr.write(`${stack}\n`)
  return (isExpected && EXIT_CODES[error.code]) || 1
}

const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'))
const program = new commander.Command('graphmill')
  .description('PageRank, paths, components and communities on large graphs.')
  .version(version)
  .exitOverride()
  .configureOutput({
    outputError(text, write) {
      const [, given, choices] = WRONG_CHOICE.exec(text) ?? []
      const remedy = text.includes('too many arguments')
        ? ` ${QUOTE_THE_PATTERN}`
        : didYouMean(given, choices?.split(', ') ?? [])
      write(`${printable(text.trim().replace(/\n(?=\(Did you mean)/, ' '))}${remedy}\n`)
    },
  })
  .addHelpText(
    'after',
    examples(
      'run pagerank edges.txt',
      'import edges.csv.gz my-store',
      'run bfs my-store --source 42 --output hops.tsv',
      'help run',
      'help pagerank',
    ),
  )
for (const add of adders) add(program)
for (const command of program.commands) watchRepeats(command)

try {
  await program.parseAsync()
} catch (error) {
  process.exitCode ||= fail(error)
}
