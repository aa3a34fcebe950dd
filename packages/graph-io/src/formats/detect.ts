// Tells a file's format: by its content where that is conclusive, by its name where it is not.

import { KIB, option, say } from '@graphmill/runtime/internal'
import type { Clues, Recogniser, Verdict } from '../contract/format.js'
import type { PlanContext } from '../contract/plan.js'
import { roughText } from '../files/encoding.js'
import { readHead } from '../files/input.js'
import { displayName } from '../files/opener.js'
import { edgeList } from './edge-list/index.js'
import { refuseForeign } from './foreign.js'
import { FORMATS, formatByExtension, formatNamed, type ListedFormat } from './list.js'

type Question = (recognise: Recogniser, clues: Clues) => Verdict | undefined

/** The first format that answers yes. */
function ask(
  question: Question,
  { name, opener, options, warn }: PlanContext,
): ListedFormat | undefined {
  const named = formatByExtension(name)
  for (const format of FORMATS) {
    const clues = { name, opener, options, suggested: named?.name, isNamed: format === named }
    const verdict = question(format.recognise ?? {}, clues)
    if (verdict === true) return format
    if (!verdict) continue
    const { taken, other } = verdict
    warn(
      say`${displayName(name)} reads both as ${taken} and as ${other}; ${taken} was taken. Pass ${option('format', other)} for the other.`,
    )
    return formatNamed(taken)
  }
  return undefined
}

/** The format that the file's first bytes show, if they show one. */
export async function formatByStart(context: PlanContext): Promise<ListedFormat | undefined> {
  const { name, opener } = context
  const input = await opener.bytes(name)
  const [head, encoding] = [readHead(input, 4 * KIB), opener.encodingOf(input)]
  const start = { head, encoding, text: roughText(head, encoding) }
  return ask(({ byBytes }, clues) => byBytes?.(start, clues), context)
}

/** The format that the user named, or else the one that the file shows. */
export async function formatOf(context: PlanContext): Promise<ListedFormat> {
  const { name, options } = context
  if (options.format !== undefined) return formatNamed(options.format)
  const named = formatByExtension(name)
  const askAll = (question: Question) => ask(question, context)
  const early = askAll(({ byFiles }, clues) => byFiles?.(clues)) ?? (await formatByStart(context))
  if (early) return early

  const preview = await context.preview()
  const signed = askAll(({ bySignature }, clues) => bySignature?.(preview, clues))
  if (signed) return signed

  const table = named?.separator ? named : edgeList
  if (options.columns || options.header || options.decimal) return table
  refuseForeign(preview)
  return askAll(({ byShape }, clues) => byShape?.(preview, clues)) ?? table
}
