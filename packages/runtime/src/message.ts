// Text for users that names options. The options stay data, so that each front end spells them its own way.

export type OptionValue = string | number | boolean | readonly (string | number)[]

/** An option under its name in the library, perhaps with a value to give it. */
export interface OptionMention {
  option: string
  value?: OptionValue
}

export type Spelling = (mention: OptionMention) => string

/** Lines that stand below a message's text, such as the first rows of a file. */
export interface Excerpt {
  lines: string[]
}

type Part = string | OptionMention | Excerpt

/** Plain data, so it can be posted to another thread or process. */
export type Message = string | { parts: readonly Part[] }

export const option = (name: string, value?: OptionValue): OptionMention => ({
  option: name,
  value,
})

/** A template tag: say`Pass ${option('header', false)} if it is an edge.` Messages may be nested. */
export function say(texts: TemplateStringsArray, ...values: (Message | Part | number)[]): Message {
  return joined(texts.flatMap((text, i) => (i < values.length ? [text, values[i]] : text)))
}

/** As an array's `join`. */
export function joined(pieces: readonly (Message | Part | number)[], separator = ''): Message {
  const parts = pieces.flatMap((piece, i) => [
    ...(i > 0 && separator ? [separator] : []),
    ...(typeof piece !== 'object' ? [String(piece)] : 'parts' in piece ? piece.parts : [piece]),
  ])
  return parts.every((part) => typeof part === 'string') ? parts.join('') : new Phrase(parts)
}

/** Reads well even if it is put into a plain string. */
class Phrase {
  constructor(readonly parts: Part[]) {}

  toString(): string {
    return spell(this)
  }
}

const kebabCase = (name: string) => name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)

/** As on the command line. The packages beneath the library use it for an error's `message` too. */
export const asFlag: Spelling = ({ option, value }) => {
  if (option === 'directed' && value === false) return '--undirected'
  const flag = `--${value === false ? 'no-' : ''}${option === 'parameters' ? 'param' : kebabCase(option)}`
  return value === undefined || typeof value === 'boolean' ? flag : `${flag} ${value}`
}

/** `escaped` is applied to each line, and to none of the line ends before an excerpt's lines. */
export function spell(
  message: Message,
  spelling = asFlag,
  escaped = (text: string) => text,
): string {
  const spellPart = (part: Part) =>
    typeof part === 'object' && 'lines' in part
      ? part.lines.map((line) => `\n  ${escaped(line)}`).join('')
      : escaped(typeof part === 'string' ? part : spelling(part))
  return typeof message === 'string' ? escaped(message) : message.parts.map(spellPart).join('')
}

/** Warnings as data, and as the `notes` that the packages' public types give. */
export const warningsAndNotes = (warnings: Message[]) => ({
  warnings,
  notes: warnings.map((warning) => spell(warning)),
})
