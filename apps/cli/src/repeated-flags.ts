// What it means to give a flag twice. Left to itself, the parser keeps the last value in silence.

import { UsageError } from '@graphmill/runtime'
import { quoted } from '@graphmill/runtime/internal'
import type { Command, Option } from 'commander'

const adders = new WeakSet<object>()

/** Marks a parser that joins a flag's values, so that the flag may be repeated. */
export function addingUp<Parser extends object>(parser: Parser): Parser {
  adders.add(parser)
  return parser
}

/** The placeholders of numbers and other settings, where a later value overrides an alias's. */
const SETTINGS = /<([a-z]|size|share)>|^--(scratch|format|output-format|encoding) /
/** These say what is read or asked. With one of two values, the answer is to another question. */
const INPUTS = /<(file|graph|id|condition)>/
const OUTPUTS = /^--([a-z]+-)?(output|groups) /

function remedyFor({ flags }: Option): string {
  if (flags.endsWith('<condition>')) return 'Join the conditions with and.'
  return flags.endsWith('<id>')
    ? 'Run it once for each.'
    : 'Join the files, or run it once for each.'
}

/** An input may have only one value. Of any other the last counts, and unless it is a setting, `overridden` says so. */
export function watchRepeats(command: Command): void {
  for (const option of command.options) {
    const { flags, long, parseArg, argChoices } = option
    if (!option.required || argChoices || SETTINGS.test(flags)) continue
    if (parseArg && adders.has(parseArg)) continue
    let earlier: string | undefined
    // The parser's own listener has stored the value by now.
    ;(command as unknown as NodeJS.EventEmitter).on(`option:${option.name()}`, (value: string) => {
      const [first, second] = [earlier ?? value, value].map((each) => quoted(each))
      const isNew = (earlier ?? value) !== value
      earlier = value
      if (!isNew) return
      if (INPUTS.test(flags) && !OUTPUTS.test(flags))
        throw new UsageError(
          `${long} may be given only once, but is given as ${first} and as ${second}. ${remedyFor(option)}`,
        )
      command.setOptionValue('overridden', [
        ...(command.getOptionValue('overridden') ?? []),
        `${long} takes one value, so ${second} replaces ${first}.`,
      ])
    })
  }
}
