import { UsageError } from '@graphmill/runtime'
import { checkOption, oneOf, option, say } from '@graphmill/runtime/internal'
import type { Store } from '@graphmill/shard-format'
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
  /** Whether quotes enclose a field. By default they do, unless one would swallow other rows. */
  quotes?: boolean
  /** What separates several ids within one field: a character, `space` or `none`. */
  listSeparator?: string
  /** The text that stands for a missing end, such as `NA`, or `none`. Such a row is no edge. */
  missing?: string
  /** Keep the ids as text, exactly as they are written, even if all are numbers. */
  textIds?: boolean
  /** Lines to ignore at the top of the file. */
  skipLines?: number
  /** The two columns are separate id spaces. */
  bipartite?: boolean
  /** A file of further vertices: one on each line, or a table. */
  vertices?: string
  /** The column of that table that holds the ids: its name, or its number from 1. */
  idColumn?: string | number
  /** Keeps the edges for which a condition holds, such as `rating >= 4`. A vertex that loses its last edge goes too. */
  where?: string
  duplicates?: DuplicateRule
  order?: OrderChoice
  /** For changes to a graph: whether it has a vertex of this id. */
  isKnownId?(id: string): boolean
  /** For edges from code, in which `2.0` is not `2`. */
  exactIds?: boolean
}

/** The options that only some formats can use. */
export const LAYOUT_OPTIONS = [
  'columns',
  'header',
  'delimiter',
  'decimal',
  'comments',
  'quotes',
  'listSeparator',
  'missing',
  'bipartite',
] as const

/** Those that a user may give. */
export const READ_OPTIONS = [
  ...LAYOUT_OPTIONS,
  'format',
  'directed',
  'encoding',
  'skipLines',
  'textIds',
  'vertices',
  'idColumn',
  'duplicates',
  'order',
] as const

export const ORDER_CHOICES = ['auto', 'degree', 'input', 'locality'] as const
export const DECIMAL_MARKS = ['point', 'comma'] as const

export function checkReadOptions(options: ReadOptions): void {
  checkOption('duplicates', oneOf(DUPLICATE_RULES), options.duplicates)
  checkOption('order', oneOf(ORDER_CHOICES), options.order)
  checkOption('decimal', oneOf(DECIMAL_MARKS), options.decimal)
  const { columns, listSeparator, idColumn, vertices } = options
  if (listSeparator !== undefined && !/^(none|space|.)$/s.test(listSeparator))
    throw new UsageError(say`${option('listSeparator')} takes one character, space or none.`)
  if (idColumn !== undefined && vertices === undefined)
    throw new UsageError(
      say`${option('idColumn')} needs ${option('vertices')}, the table that has it.`,
    )
  if (columns && (![2, 3].includes(columns.length) || columns.includes(''))) {
    throw new UsageError(say`${option('columns')} takes SOURCE,TARGET or SOURCE,TARGET,WEIGHT.`)
  }
}

/** The characters that start a comment line. */
export function commentMarks({ comments = '#%' }: ReadOptions): string {
  return comments === 'none' ? '' : comments
}

const REMEDIES: { [Name in keyof ReadOptions]?: string } = {
  vertices: 'Update the store with that option.',
  order: 'Import it into a new store with that option.',
}

/** Ignoring `directed: false` would answer another question than the one asked. */
export function refuseForStore(
  { path, graph }: Store,
  options: { [Name in keyof ReadOptions]?: unknown },
): void {
  const alreadyTrue: ReadOptions = {
    directed: graph.directed,
    bipartite: graph.ids.sides.length > 1,
  }
  for (const name of READ_OPTIONS) {
    const value = options[name]
    if (value === undefined || value === alreadyTrue[name]) continue
    const remedy = REMEDIES[name] ?? 'Import the file again with that option.'
    throw new UsageError(
      say`${option(name, value === false ? value : undefined)} applies when a file is read, and ${path} is a store. ${remedy}`,
    )
  }
}
