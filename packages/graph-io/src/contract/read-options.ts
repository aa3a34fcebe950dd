import { UsageError } from '@graphmill/runtime'
import { checkOption, oneOf, option, say } from '@graphmill/runtime/internal'
import {
  DUPLICATE_RULES,
  type DuplicateRule,
  type OrderChoice,
} from '@graphmill/shard-format/internal'

/** How to read a graph file. Whatever is left out is worked out from the file. */
export interface ReadOptions {
  format?: string
  directed?: boolean
  /** Source, target and optionally weight: header names, or numbers from 1. */
  columns?: (string | number)[]
  header?: boolean
  /** One ASCII character, or `tab`, `comma`, `semicolon`, `pipe` or `space`. */
  delimiter?: string
  /** A WHATWG label such as `utf-16le` or `windows-1252`. */
  encoding?: string
  /** The decimal mark of the weights; the other of the two then groups thousands. */
  decimal?: 'point' | 'comma'
  /** The characters that start a comment line in a table, or `none`. */
  comments?: string
  /** Lines to ignore at the top of the file. */
  skipLines?: number
  /** The two columns are separate id spaces. */
  bipartite?: boolean
  /** A file of further vertices, one on each line. */
  vertices?: string
  duplicates?: DuplicateRule
  order?: OrderChoice
  /** For changes to a graph: whether it has a vertex of this id. */
  isKnownId?(id: string): boolean
}

/** The options that only some formats can use. */
export const LAYOUT_OPTIONS = [
  'columns',
  'header',
  'delimiter',
  'decimal',
  'comments',
  'bipartite',
] as const

/** Those that a user may give. */
export const READ_OPTIONS = [
  ...LAYOUT_OPTIONS,
  'format',
  'directed',
  'encoding',
  'skipLines',
  'vertices',
  'duplicates',
  'order',
] as const

export const ORDER_CHOICES = ['auto', 'degree', 'input'] as const
export const DECIMAL_MARKS = ['point', 'comma'] as const

export function checkReadOptions(options: ReadOptions): void {
  checkOption('duplicates', oneOf(DUPLICATE_RULES), options.duplicates)
  checkOption('order', oneOf(ORDER_CHOICES), options.order)
  checkOption('decimal', oneOf(DECIMAL_MARKS), options.decimal)
  const { columns } = options
  if (columns && (![2, 3].includes(columns.length) || columns.includes(''))) {
    throw new UsageError(say`${option('columns')} takes SOURCE,TARGET or SOURCE,TARGET,WEIGHT.`)
  }
}

/** The characters that start a comment line. */
export function commentMarks({ comments = '#%' }: ReadOptions): string {
  return comments === 'none' ? '' : comments
}
