// Decides what the columns of a table are for, whatever kind of file holds it.

import { UsageError } from '@graphmill/runtime'
import { didYouMean, type Message, option, quoted, say } from '@graphmill/runtime/internal'
import type { PlanContext } from '../contract/plan.js'
import { malformed } from '../files/faults.js'
import { commonest, isInteger, isNumeric } from '../text/numbers.js'
import { idGroupOf, normalised, rolesIn } from './column-names.js'
import { type Doubt, isArrow, type Verdict, weighEnds } from './ends.js'
import { firstRows } from './first-rows.js'
import { findList } from './lists.js'
import { isPlainPair } from './named-pairs.js'
import { isUnixTime, Profile } from './profile.js'
import type { Sample } from './sample.js'

export const NO_COLUMN = -1

export interface Columns {
  source: number
  target: number
  weight: number
  /** Gephi's column that says whether each edge is directed. */
  type: number
  /** The header, lined up with the data. */
  names?: string[]
  /** The weight's column holds attributes such as `{'weight': 2}`. */
  weightIsInDict?: boolean
  /** An end whose fields hold several ids. */
  list?: { column: number; separator: string }
  /** The header says that the two ends are separate id spaces, by these names. */
  idGroups?: string[]
  /** The ends have `--` between them. */
  isUndirected?: boolean
}

/** Whether an edge goes both ways, by the value in its `Type` column. */
export const EDGE_TYPES: Record<string, boolean | undefined> = Object.assign(Object.create(null), {
  '': false,
  directed: false,
  undirected: true,
  mutual: true,
})

/** Wider tables are judged by so many columns. */
const MOST_PROFILES = 1000
const ABOUT_DIRECTION = /^\W*((un|non\W?)?directed|undirect\w*|(un)?gerichtet|(non? )?dirig\S+)\W*$/

export const columnNumber = (column: string | number) =>
  isInteger(String(column)) ? Number(column) : undefined

export function chooseColumns(sample: Sample, context: PlanContext): Columns {
  const table = new SampledTable(sample, context)
  const { columns } = context.options
  const chosen = columns ? table.asked(columns) : table.found()
  const { source, target, weight } = chosen
  const groups = [source, target].map((column) => idGroupOf(sample.names?.[column]) ?? '')
  return {
    ...chosen,
    type: table.type,
    names: sample.names,
    ...(weight !== NO_COLUMN && table.profile(weight).kind === 'dict' && { weightIsInDict: true }),
    ...(groups[0] !== groups[1] && { idGroups: groups }),
    list: table.listAmong(source, target),
  }
}

/** By its name in any letter case, or its number from 1. `optionName` is the option that gave it. */
export function findColumn(column: string | number, sample: Sample, optionName: string): number {
  const { names } = sample
  const number = columnNumber(column)
  if (number !== undefined && number < 1)
    throw new UsageError(say`${option(optionName)} counts from 1.`)
  if (number !== undefined) return number - 1
  if (!names) {
    throw faultIn(
      sample,
      say`there is no header to find the column ${quoted(`${column}`)} in. Give column numbers to ${option(optionName)}.`,
    )
  }
  const named = (same: (name: string) => boolean) => [...names.keys()].filter((i) => same(names[i]))
  const exact = named((name) => name === column)
  const isLike = (name: string) =>
    [name, name.replace(/(?<=.):\w+$/, '')].some(
      (each) => normalised(each) === normalised(`${column}`),
    )
  const found = only(exact.length > 0 ? exact : named(isLike), sample, optionName)
  if (found !== NO_COLUMN) return found
  throw faultIn(
    sample,
    say`there is no column ${quoted(`${column}`)}.${didYouMean(`${column}`, names)} Give ${option(optionName)} one of ${names.slice(0, 40).map(quoted).join(', ')}.`,
  )
}

const faultIn = ({ input, offset }: Sample, message: Message) => malformed(input, offset, message)

function only(found: number[], sample: Sample, optionName = 'columns'): number {
  if (found.length < 2) return found[0] ?? NO_COLUMN
  throw faultIn(
    sample,
    say`columns ${found.map((c) => c + 1).join(' and ')} have the same name. Choose by number with ${option(optionName)}.`,
  )
}

type Chosen = Pick<Columns, 'source' | 'target' | 'weight' | 'isUndirected'>

const DOUBTS: Record<Doubt, Message> = {
  vertices: say`this looks like a table of vertices, not of edges. Name the file of edges, and give this one as ${option('vertices')}. If it does hold edges`,
  matrix: say`this looks like a matrix, though not a square one with the same labels on both sides. Pass ${option('format', 'matrix')} to read it as one. If it lists edges`,
  unlike: 'nothing shows which two columns are the ends of an edge. To choose them',
  rivals: 'more than one pair of columns could be the ends of an edge. To choose one',
}

class SampledTable {
  readonly type: number
  private readonly width: number
  private readonly roles: ReturnType<typeof rolesIn>
  private readonly profiles: Profile[] = []

  constructor(
    private readonly sample: Sample,
    private readonly context: PlanContext,
  ) {
    const { names, rows } = sample
    // One long row among short ones is the faulty one, and must be the one that the error names.
    this.width = names?.length ?? commonest(rows.map((row) => row.length))
    this.roles = rolesIn(names ?? [])
    this.type = this.roles.type.find((column) => this.isEdgeType(column)) ?? NO_COLUMN
  }

  profile(column: number): Profile {
    this.profiles[column] ??= new Profile(column, this.sample.names?.[column], this.cells(column))
    return this.profiles[column]
  }

  asked(columns: (string | number)[]): Chosen {
    const [source, target, weight = NO_COLUMN] = columns.map((column) =>
      findColumn(column, this.sample, 'columns'),
    )
    if (source === target)
      throw new UsageError(say`${option('columns')} names the same column as source and target.`)
    return { source, target, weight }
  }

  found(): Chosen {
    const { sample, roles, width } = this
    const { names, rows } = sample
    const isUsable = (column: number) => rows.length === 0 || this.profile(column).isNumeric
    let weight = only(roles.weight, sample)
    if (weight === NO_COLUMN) weight = roles.likeWeight.find(isUsable) ?? NO_COLUMN
    const all = Array.from({ length: Math.min(width, MOST_PROFILES) }, (_, column) => column)
    const free = all.filter((column) => column !== weight && column !== this.type)
    if (names && free.length < 2) {
      throw faultIn(
        sample,
        say`the header does not show which two columns are the ends of an edge. Pass ${option('columns', ['SOURCE', 'TARGET'])}.${firstRows(sample)}`,
      )
    }
    const isFixed = !names && (sample.startsWithEnds || width < 2 || this.isIntegerPairs())
    const verdict = isFixed
      ? undefined
      : weighEnds(
          free.map((column) => this.profile(column)),
          names,
        )
    const [source, target] = verdict?.ends.map(({ column }) => column) ?? [0, 1]
    if (verdict?.doubt) throw this.refusal(verdict.doubt, source, target, weight)
    for (const end of verdict?.named?.kind === 'roles' ? [source, target] : [])
      only(
        all.filter(
          (column) => normalised(names?.[column] ?? '') === normalised(names?.[end] ?? ''),
        ),
        sample,
      )

    const after = Math.max(source, target) + 1
    if (weight === NO_COLUMN && this.isWeightByPlace(after, verdict)) weight = after
    const between = target === source + 2 ? this.profile(source + 1) : undefined
    const arrow = between && isArrow(between) ? between.values[0] : ''
    const chosen = /^<[^>]*$/.test(arrow)
      ? { source: target, target: source, weight }
      : { source, target, weight, isUndirected: /^(-+|<.*>|[↔—])$/.test(arrow) || undefined }
    this.tellOfEnds(chosen, verdict, free.length - Number(arrow !== ''))
    this.tellOfWeight(chosen, all)
    return chosen
  }

  listAmong(source: number, target: number): Columns['list'] {
    const { options, warn } = this.context
    const asked = options.listSeparator
    if (asked === 'none' || (asked === undefined && this.isIntegerPairs())) return undefined
    if (asked !== undefined) {
      const separator = asked === 'space' ? ' ' : asked
      const has = (column: number) => this.cells(column).some((cell) => cell.includes(separator))
      return { column: has(source) && !has(target) ? source : target, separator }
    }
    for (const [column, other] of [
      [target, source],
      [source, target],
    ]) {
      const list = findList(this.cells(column), this.cells(other))
      if (!list) continue
      const { separator, example, isSure } = list
      const [split, whole] = [separator === ' ' ? 'space' : `'${separator}'`, 'none'].map((value) =>
        option('listSeparator', value),
      )
      if (!isSure) {
        throw faultIn(
          this.sample,
          say`${quoted(example)} could be one id or a list of them. Pass ${whole} for the first, or ${split} for the second.${firstRows(this.sample, [column])}`,
        )
      }
      warn(
        say`Fields such as ${quoted(example)} were read as lists, with an edge for each item. Pass ${whole} if each is one id.`,
      )
      return { column, separator }
    }
    return undefined
  }

  private cells(column: number): string[] {
    return this.sample.rows.map((row) => row[column] ?? '')
  }

  /** The commonest table of all needs no weighing. */
  private isIntegerPairs(): boolean {
    return this.sample.rows.every((row) => row.length === 2 && row.every(isInteger))
  }

  /** One value about direction is enough: the others are then faults, not labels to pass over. */
  private isEdgeType(column: number): boolean {
    const values = this.cells(column).map((value) => value.toLowerCase())
    return (
      values.some((value) => ABOUT_DIRECTION.test(value.normalize('NFKC'))) ||
      (values.every((value) => value in EDGE_TYPES) &&
        (values.length === 0 || values.some(Boolean)))
    )
  }

  /** Without a header, numbers after the ends are weights, unless other columns come before them. */
  private isWeightByPlace(column: number, verdict?: Verdict): boolean {
    const { names, namesAreComment } = this.sample
    if (column >= this.width) return false
    if (this.profile(column).kind === 'dict') return true
    if (names && !namesAreComment) return false
    const before = Array.from({ length: column }, (_, each) => this.profile(each))
    const isSkipped = (each: Profile) =>
      verdict?.ends.includes(each) || each.countsUp || isArrow(each)
    return (column === 2 || before.every(isSkipped)) && this.cells(column).some(isNumeric)
  }

  private refusal(doubt: Doubt, source: number, target: number, weight: number) {
    const { sample } = this
    const columns = [source, target, ...(weight === NO_COLUMN ? [] : [weight])]
    const guess = option(
      'columns',
      columns.map((column) => column + 1),
    )
    const names = sample.names && ` (${this.nameOf(source)} → ${this.nameOf(target)})`
    return malformed(
      sample.input,
      undefined,
      say`${DOUBTS[doubt]}, pass ${option('columns')}; the best guess is ${guess}${names ?? ''}. The table starts:${firstRows(sample, columns)}`,
    )
  }

  private nameOf(column: number): string {
    const name = this.sample.names?.[column]
    return name ? quoted(name) : `column ${column + 1}`
  }

  private tellOfEnds(
    { source, target, weight }: Chosen,
    verdict: Verdict | undefined,
    free: number,
  ) {
    const { options, warn } = this.context
    const { names, rows } = this.sample
    const others = say`Pass ${option('columns')} SOURCE,TARGET[,WEIGHT] to choose others.`
    const named = verdict?.named
    if (verdict?.mayBeIndexed) {
      warn(
        say`The first column counts the rows, but was taken as the source. Pass ${option('columns', [2, 3])} if it is only a row number.`,
      )
    } else if (names ? free > 2 && !(named && isPlainPair(named)) : target > 1 && free > 2) {
      const isIndexedPair = free === 3 && source === 1 && !names?.[0] && named
      if (!isIndexedPair)
        warn(say`Edges run from ${this.nameOf(source)} to ${this.nameOf(target)}. ${others}`)
    } else if (!names && target === 1) {
      const width = Math.max(0, ...rows.map((row) => row.findLastIndex(Boolean) + 1))
      if (weight === NO_COLUMN && width > 2)
        warn(say`The third column is not numeric, so only the first two were read. ${others}`)
      else if (width > 3) warn(say`Columns after the third were ignored. ${others}`)
    }
    const areNumbers = verdict?.ends.every(({ kind }) => kind === 'integer')
    if (named?.isTwoKinds && areNumbers && !options.bipartite) {
      warn(
        say`A number in ${this.nameOf(source)} and the same number in ${this.nameOf(target)} were taken as one vertex. Pass ${option('bipartite')} if they are two.`,
      )
    }
  }

  private tellOfWeight({ source, target, weight }: Chosen, all: number[]): void {
    const { warn } = this.context
    const ends = [source + 1, target + 1]
    if (weight !== NO_COLUMN) {
      const profile = this.profile(weight)
      if (this.roles.weight.includes(weight) || !profile.everyNumber(isUnixTime)) return
      warn(
        say`The weights in ${this.nameOf(weight)}, such as ${profile.values[0]}, look like Unix times. Pass ${option('columns', ends)} to read the graph without them.`,
      )
      return
    }
    const { names } = this.sample
    const spare = all.find(
      (column) =>
        column > Math.max(source, target) &&
        (names ? names[column] : target > 1) &&
        this.profile(column).isNumeric,
    )
    if (spare === undefined) return
    const name = names ? `The column ${this.nameOf(spare)}` : `Column ${spare + 1}`
    warn(
      say`${name} was not taken as a weight. Pass ${option('columns', [...ends, spare + 1])} to use it.`,
    )
  }
}
