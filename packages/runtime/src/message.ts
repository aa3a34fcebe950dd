// Text for users that names options. The options stay data, so that each front end spells them its own way.

export type OptionValue = string | number | boolean | readonly (string | number)[]

/** An option under its name in the library, perhaps with a value to give it. */
export interface OptionMention {
  option: string
  value?: OptionValue
}

export type Spelling = (mention: OptionMention) => string

/** Plain data, so it can be posted to another thread or process. */
export type Message = string | { parts: readonly (string | OptionMention)[] }

export const option = (name: string, value?: OptionValue): OptionMention => ({
  option: name,
  value,
})

/** A template tag: say`Pass ${option('header', false)} if it is an edge.` Messages may be nested. */
export function say(
  texts: TemplateStringsArray,
  ...values: (Message | OptionMention | number)[]
): Message {
  return joined(texts.flatMap((text, i) => (i < values.length ? [text, values[i]] : text)))
}

/** As an array's `join`. */
export function joined(
  pieces: readonly (Message | OptionMention | number)[],
  separator = '',
): Message {
  const parts = pieces.flatMap((piece, i) => [
    ...(i > 0 && separator ? [separator] : []),
    ...(typeof piece !== 'object' ? [String(piece)] : 'parts' in piece ? piece.parts : [piece]),
  ])
  return parts.every((part) => typeof part === 'string') ? parts.join('') : new Phrase(parts)
}

/** Reads well even if it is put into a plain string. */
class Phrase {
  constructor(readonly parts: (string | OptionMention)[]) {}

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

export function spell(message: Message, spelling = asFlag): string {
  if (typeof message === 'string') return message
  return message.parts.map((part) => (typeof part === 'string' ? part : spelling(part))).join('')
}

/** Warnings as data, and as the `notes` that the packages' public types give. */
export const warningsAndNotes = (warnings: Message[]) => ({
  warnings,
  notes: warnings.map((warning) => spell(warning)),
})
