// Tells a file's format: by its content where that is conclusive, by its name where it is not.

import { InputError } from '@graphmill/runtime'
import { KIB, option, say } from '@graphmill/runtime/internal'
import type { Clues, Recogniser, Verdict } from '../contract/format.js'
import type { PlanContext } from '../contract/plan.js'
import { roughText } from '../files/encoding.js'
import { readHead } from '../files/input.js'
import { displayName } from '../files/opener.js'
import type { Preview } from '../text/preview.js'
import { edgeList } from './edge-list/index.js'
import { FORMATS, formatByExtension, formatNamed, type ListedFormat } from './list.js'

/** What would be misread as a table, by how its first two lines start. */
const FOREIGN: [RegExp, string][] = [
  [/^<(!doctype|html)\b/i, 'a web page, as a failed download leaves'],
  [/^<(\?xml\b|!--|[\w:]+ [\w:]+=["'])/i, 'XML other than GraphML and GEXF'],
  [/^(strict )?(di)?graph( \S+)? ?\{/i, "Graphviz's DOT"],
  [/^(graph ?\[|Creator ")/, 'GML'],
  [/^\*(vertices|network)\b/i, 'a Pajek network'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer, not the file that it stands for'],
]

type Question = (recognise: Recogniser, clues: Clues) => Verdict | undefined

/** The first format that answers yes. */
function ask(question: Question, { name, opener, options, warn }: PlanContext): ListedFormat | undefined {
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

function refuseForeign({ input, filled }: Preview): void {
  const opening = filled.slice(0, 2).flatMap((line) => line.tokens)
  const foreign = FOREIGN.find(([pattern]) => pattern.test(opening.join(' ')))?.[1]
  if (!foreign) return
  throw new InputError(
    say`${input.name}: this is ${foreign}, which graphmill does not read. Save the edges as CSV, or pass ${option('format', 'edge-list')} if it is a list of edges.`,
  )
}
