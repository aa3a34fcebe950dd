// All that the rest of graphmill knows of a graph format.

import type { Encoding } from '../files/encoding.js'
import type { Separator } from '../text/fields.js'
import type { Preview } from '../text/preview.js'
import type { Plan, PlanContext, Reader } from './plan.js'
import type { LAYOUT_OPTIONS } from './read-options.js'
import type { Writer } from './writer.js'

export interface Format<Name extends string = string> {
  name: Name
  aliases?: string[]
  /** In lower case, without the dot. */
  extensions: string[]
  /** Any other of these options is refused. */
  accepts?: readonly (typeof LAYOUT_OPTIONS)[number][]
  /** Only for a plain table of edges, which can be generated, and read in shares or while it is inflated. */
  separator?: Separator
  /** Its start cannot be judged before its end is there. */
  isBinary?: boolean
  recognise?: Recogniser
  /** A large library is imported in here, or in a reader's `load`, and never at the top of a module. */
  plan(context: PlanContext): Promise<Plan>
  /** For a format of named columns, in which the option `vertices` can then be given too. */
  records?(context: PlanContext): Promise<Records>
  /** Those that its plans name, apart from the readers of tables. */
  readers?: Reader<never>[]
  writer?: Writer
}

/** A table whose file names its columns. */
export interface Records {
  names: string[]
  /** For each column, whether the file declares that it is text. */
  areText?: boolean[]
  /** All rows, a few at a time. Each value is spelled as in a CSV file, and a missing one is empty. */
  batches: Iterable<string[][]> | AsyncIterable<string[][]>
}

/** A file's first few kilobytes. */
export interface Start {
  head: Buffer
  encoding?: Encoding
  /** The same as text, without any byte-order mark. */
  text: string
}

/** Four questions, the surest first. Every format is asked one before any is asked the next. */
export interface Recogniser {
  /** Before the file is opened, since its name may be the stem of several. */
  byFiles?(clues: Clues): boolean
  /** For a binary format, or for text that need not have lines. */
  byBytes?(start: Start, clues: Clues): boolean
  /** By text that leaves no doubt, such as a banner. */
  bySignature?(preview: Preview, clues: Clues): boolean
  /** By how the lines look. Not asked if the user's options describe a table. */
  byShape?(preview: Preview, clues: Clues): Verdict
}

/** For a file that reads two ways it names both formats, and the user is warned. */
export type Verdict = boolean | { taken: string; other: string }

export interface Clues extends Pick<PlanContext, 'name' | 'opener' | 'options'> {
  /** The format that the file's extension belongs to. */
  suggested?: string
  /** Whether that is the one being asked. */
  isNamed: boolean
}

export const defineFormat = <Name extends string>(format: Format<Name>) => format
