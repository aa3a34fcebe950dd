import { ALGORITHMS, isAlgorithm, nearestAlgorithm } from '@graphmill/algorithms/internal'
import { UsageError } from '@graphmill/runtime'
import { nearestName, quoted } from '@graphmill/runtime/internal'
import type { Command } from 'commander'
import { algorithmHelp } from '../algorithm-help.js'

/** `asAlgorithm` is what comes before an algorithm's name in the suggestion. */
function unknownName(program: Command, kind: string, name: string, asAlgorithm = ''): UsageError {
  const commands = program.commands.map((each) => each.name())
  const algorithm = nearestAlgorithm(name)
  const command = isAlgorithm(name) ? undefined : nearestName(name, commands)
  const meant = command ?? (algorithm && asAlgorithm + algorithm)
  return new UsageError(
    `There is no ${kind} ${quoted(name)}.${meant ? ` Did you mean ${quoted(meant)}?` : ''} "graphmill help" lists the commands, and "graphmill help run" the algorithms.`,
  )
}

export function addHelp(program: Command): void {
  program.on('command:*', ([name]: string[]) => {
    throw unknownName(program, 'command', name, 'run ')
  })
  program
    .helpCommand(false)
    .command('help')
    .description('explain a command or an algorithm')
    .argument('[name]', 'a command or an algorithm')
    .allowExcessArguments()
    .action(async (first: string | undefined, _, { args }: Command) => {
      const name = first === 'run' ? (args[1] ?? first) : first
      if (name === undefined) return program.outputHelp()
      const command = program.commands.find((each) => each.name() === name)
      if (command) return command.outputHelp()
      if (!isAlgorithm(name)) throw unknownName(program, 'command or algorithm', name)
      process.stdout.write(await algorithmHelp(ALGORITHMS[name]))
    })
}
