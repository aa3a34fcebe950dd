// Weighs the names and the values of a table's columns, to find the two that are an edge's ends.

import {
  ATTRIBUTES,
  ENTITIES,
  isIdName,
  isPredicateName,
  isRowNumberName,
  KEYS,
  MEASURES,
} from './column-names.js'
import {
  describesEnds,
  identifying,
  isPlainPair,
  type NamedPair,
  namedPairs,
  roleOf,
} from './named-pairs.js'
import {
  areCopies,
  areSynonyms,
  isUnixTime,
  overlapOf,
  type Profile,
  sharedBy,
  unionOf,
} from './profile.js'

export type Pair = [source: Profile, target: Profile]

export interface Verdict {
  /** With a `doubt`, only a guess. */
  ends: Pair
  /** Why the evidence is too weak to go on. */
  doubt?: Doubt
  /** The names that settled it. */
  named?: NamedPair
  /** The first column may only number the rows, though that is the less likely reading. */
  mayBeIndexed?: boolean
}

export type Doubt = 'vertices' | 'matrix' | 'unlike' | 'rivals'

/** Pairs are looked for among so many columns. */
const MOST_CANDIDATES = 40
/** In fewer rows, a pattern may be chance. */
const [FEW_ROWS, SOME_ROWS] = [5, 8]

/** `free` are the columns that have no other use; there are at least two. */
export function weighEnds(free: Profile[], names: string[] | undefined): Verdict {
  const byColumn = new Map(free.map((profile) => [profile.column, profile]))
  const named = namedPairs(names ?? []).flatMap((pair) => {
    const [source, target] = [byColumn.get(pair.source), byColumn.get(pair.target)]
    return source && target ? [{ ends: [source, target] as Pair, named: pair }] : []
  })
  const usable = usableOf(free)
  const [plain] = named
    .filter((each) => isPlainPair(each.named) && !isPeriod(each, usable))
    .sort((a, b) => a.named.doubt - b.named.doubt)
  if (plain) return plain

  if (isMatrix(free)) return { ends: free.slice(0, 2) as Pair, doubt: 'matrix' }

  const likely = named.filter(
    (each) =>
      !isPlainPair(each.named) &&
      each.named.kind !== 'series' &&
      !describesEnds(each.named) &&
      each.ends.every((end) => canBeEnd(end, free)),
  )
  const periods = named.filter((each) => isPlainPair(each.named)).flatMap(({ ends }) => ends)
  const rest = usable.filter((profile) => !periods.includes(profile))
  return byNames(likely, rest) ?? byValues(rest, free)
}

type Named = Required<Pick<Verdict, 'ends' | 'named'>>

const isText = ({ kind }: Profile) => kind === 'text'
const isAmong = (ends: Pair, others: Profile[]) => ends.every((end) => others.includes(end))

/** Small numbers meet by chance, but names do not. */
const sharesNames = (a: Profile, b: Profile) =>
  isText(a) && isText(b) && sharedBy(a, b) > 0 && !areCopies(a, b)

const sharesManyNames = (a: Profile, b: Profile) =>
  sharesNames(a, b) &&
  (10 * sharedBy(a, b) >= Math.min(a.distinct.size, b.distinct.size) || haveOneShape(a, b))

const haveOneShape = (a: Profile, b: Profile) => a.shape !== undefined && a.shape === b.shape

/** Whether two columns could hold ids of one kind. */
const areAlike = (a: Profile, b: Profile) =>
  sharesNames(a, b) || (a.kind === b.kind && (!isText(a) || haveOneShape(a, b)))

/** Ids can look like fractions or dates, as arXiv's do, but then both ends' do. */
function canBeEnd(profile: Profile, free: Profile[]): boolean {
  const { kind, cells } = profile
  if (kind === 'integer' || kind === 'text' || cells.length === 0) return true
  const [a, b, ...others] = free
  const isLeading = (profile === a || profile === b) && a.kind === b.kind && kind !== 'empty'
  const isBetter = (other: Profile) =>
    isText(other) || (kind === 'date' && other.kind === 'integer')
  return isLeading && (others.filter(isBetter).length < 2 || sharedBy(a, b) > a.distinct.size / 2)
}

/** Without the dates, amounts, predicates and row numbers. */
function usableOf(free: Profile[]): Profile[] {
  const isMeasure = (profile: Profile) => profile.isNumeric && MEASURES.has(profile.lastWord)
  let usable = free.filter((profile) => canBeEnd(profile, free) && !isMeasure(profile))
  const isDispensable = (profile: Profile) =>
    isPredicateName(profile.name ?? '') || isArrow(profile) || numbersRows(profile, usable)
  for (const profile of usable.slice(0, MOST_CANDIDATES))
    if (usable.length > 2 && isDispensable(profile)) usable = usable.filter((p) => p !== profile)
  return usable
}

/** As in `a -> b`. */
export const isArrow = ({ distinct, values }: Profile) =>
  distinct.size === 1 && /^(<?[-=]+>?|[→↔—:>])$/.test(values[0])

/** Whether a column tells the rows apart, and is no vertex. */
function numbersRows(profile: Profile, [first, a, b]: Profile[]): boolean {
  const { name, isUnique, kind } = profile
  if (!isUnique) return false
  const isNamedSo = name !== undefined && isRowNumberName(name)
  if (isNamedSo && (profile.countsUp || (kind !== 'text' && !/^(x|index|idx)$/i.test(name))))
    return true
  if (profile !== first || sharesNames(profile, a)) return false
  const isKey = isNamedSo || KEYS.has(profile.lastWord)
  if (!(isKey || profile.countsUp || profile.isHash)) return false
  if (isText(profile) && !isText(a) && isNamedSo) return false
  if (isText(a) || isText(profile))
    return sharesNames(a, b) || (areAlike(a, b) && !areAlike(profile, a))
  // Among numbers only a header settles it, since the third column of a bare table is its weight.
  if (!isKey || b.kind !== 'integer') return false
  const [own, theirs] = [overlapOf(profile, a), overlapOf(a, b)]
  return theirs > own || (own === 0 && profile.countsUp)
}

/** `start` and `end`, or `from` and `to`, that give a time or a stretch beside the true ends. */
function isPeriod({ ends, named }: Named, usable: Profile[]): boolean {
  const [a, b] = usable.filter((profile) => !ends.includes(profile))
  if (!b) return false
  if (ends.every(({ kind }) => kind === 'date')) return true
  const [from, to] = ends
  const ascends = from.cells.every((cell, row) => !(Number(cell) > Number(to.cells[row] || NaN)))
  if (named.stem.length > 0 || !ascends || !ends.every(({ isNumeric }) => isNumeric)) return false
  const isTime = (value: number) => (value >= 1800 && value <= 2100) || isUnixTime(value)
  if (from.words[0] === 'start')
    return sharesNames(a, b) || ends.every((end) => end.everyNumber(isTime))
  return (
    from.words[0] === 'from' &&
    sharesNames(a, b) &&
    !areSynonyms(a, from) &&
    from.everyNumber(isTime)
  )
}

/** For names that belong together, but could also be those of two attributes. */
function byNames(pairs: Named[], usable: Profile[]): Verdict | undefined {
  const leading = usable.slice(0, 2)
  const first = pairs.find(({ ends }) => isAmong(ends, leading))
  if (first || pairs.length === 0) return first
  const orderOf = ({ named }: Named) => 2 * identifying(named.stem) + Number(named.kind !== 'roles')
  const [best, ...others] = pairs.toSorted((a, b) => orderOf(a) - orderOf(b))
  const { ends, named } = best
  const namesVertices =
    named.kind !== 'twins' || orderOf(best) < 6 || named.stem.some((word) => ENTITIES.has(word))
  const [a, b] = leading
  if (b && areAlike(a, b) && sharedBy(a, b) > 0) {
    const areSame = ends.every(
      (end, side) => !leading.includes(end) && areSynonyms(end, leading[side]),
    )
    if (areSame) return undefined
    if (sharesNames(a, b)) return namesVertices ? { ends, doubt: 'rivals' } : undefined
  }
  if (!namesVertices && !sharesNames(...ends)) return undefined
  const isRival = (other: Named) =>
    orderOf(other) === orderOf(best) &&
    !other.ends.every((end, side) => areSynonyms(end, ends[side]))
  return others.some(isRival) ? { ends, doubt: 'rivals' } : best
}

function byValues(usable: Profile[], free: Profile[]): Verdict {
  if (usable.length < 2) {
    const ends = free.slice(0, 2) as Pair
    const isLinked = ends.every(({ kind }) => kind === 'integer') && overlapOf(...ends) > 0.3
    return isLinked ? { ends } : { ends, doubt: doubtOf(ends[0]) }
  }
  const ends = usable.slice(0, 2) as Pair
  const [a, b] = ends
  if (a.cells.length === 0) return { ends }
  if (roleOf(a.name ?? '') === 1 || roleOf(b.name ?? '') === 0)
    return { ends: [b, a], doubt: 'unlike' }
  const rivals = rivalsOf(usable)
  if (describesVertices(usable, free)) return { ends: rivals[0] ?? ends, doubt: 'vertices' }
  if (sharesNames(a, b)) return { ends }
  // Once other columns have been passed over, coming first says little.
  const passed = free.slice(0, free.indexOf(b)).filter((each) => each !== a)
  const isExpected = (each: Profile) =>
    isArrow(each) || isPredicateName(each.name ?? '') || (each.isUnique && each.column < a.column)
  const unexpected = passed.filter((each) => !isExpected(each)).length
  const hasMoved = unexpected > Number(a.name !== undefined && usable.length === 2)
  if (a.kind === 'integer' && areAlike(a, b))
    return hasMoved && sharedBy(a, b) === 0 ? { ends, doubt: 'unlike' } : amongNumbers(usable)

  const [rival, ...others] = rivals
  if (rival && (sharesNames(...rival) || !areAlike(a, b))) {
    const isSure =
      (sharesManyNames(...rival) || (b.distinct.size === 1 && rival[0] === a)) &&
      ends.every((end) => rival.includes(end) || !end.isUnique) &&
      (a.name !== undefined || usable.length <= 4) &&
      others.every((pair) => !sharesNames(...pair) || areSynonyms(pair[0], rival[0]))
    return { ends: rival, doubt: isSure ? undefined : 'rivals' }
  }
  const third = usable[2]
  const fewest = third && Math.min(a.distinct.size, third.distinct.size)
  if (third && isText(third) && isText(b) && !areAlike(a, b) && 3 * b.distinct.size <= fewest)
    return { ends: [a, third], doubt: 'rivals' }
  const namesAnother = usable.slice(2).some(({ name }) => roleOf(name ?? '') === 1)
  const isBare = a.name === undefined && passed.length > 0 && !passed.some(isArrow)
  const isUnclear = hasMoved || isBare || namesAnother
  return { ends, doubt: isUnclear && !areAlike(a, b) ? 'unlike' : undefined }
}

const doubtOf = ({ isUnique }: Profile): Doubt => (isUnique ? 'vertices' : 'unlike')

/** Columns of numbers that are mostly zeros, or all zeros and ones. */
function isMatrix(free: Profile[]): boolean {
  const cells = (isText(free[0]) || free[0].name === '' ? free.slice(1) : free).slice(0, 3)
  if (cells.length < 3 || cells[0].cells.length < 3 || !cells.every(({ isNumeric }) => isNumeric))
    return false
  const isSparse = ({ cells }: Profile) =>
    2 * cells.filter((cell) => +cell === 0).length > cells.length
  const isFlag = (profile: Profile) => profile.everyNumber((value) => value === 0 || value === 1)
  return cells.every(isFlag) || (free.length > 4 && cells.every(isSparse))
}

/** One row for each vertex: its id, and then what is known of it. */
function describesVertices([a, b, third]: Profile[], free: Profile[]): boolean {
  const rows = a.cells.length
  const [first, second] = free
  // As Gephi writes them.
  if (isIdName(first.name ?? '') && second.words.join() === 'label' && first.isUnique) return true
  if (!a.isUnique || rows < 2) return false
  if (a.name === undefined)
    return rows >= FEW_ROWS && a.kind === 'integer' && a.countsUp && isText(b) && b.isUnique
  if (areCopies(a, b)) return true
  if (sharesNames(a, b) || a.lastWord === b.lastWord) return false
  const isBareId = isIdName(a.name) || /^(name|label|key|)$/i.test(a.name)
  const isId = isBareId || KEYS.has(a.lastWord) || ATTRIBUTES.has(a.lastWord)
  if (isId && ATTRIBUTES.has(b.lastWord) && (isBareId || b.isUnique)) return true
  if (areAlike(a, b) || rows < FEW_ROWS) return false
  if (isBareId) return !!third || a.kind !== b.kind
  const hasMore = free.length > 4 || (!!third && (b.isUnique || a.kind !== b.kind))
  return rows >= SOME_ROWS && hasMore
}

/** Other pairs whose values are of one kind, the likeliest first. */
function rivalsOf(usable: Profile[]): Pair[] {
  const [a, b] = usable
  const some = usable.slice(0, MOST_CANDIDATES)
  const pairs = some.flatMap((x, i) => some.slice(Math.max(2, i + 1)).map((y): Pair => [x, y]))
  function isRival([x, y]: Pair): boolean {
    const isBetween = x === a && y === usable[2]
    const isLinked = isText(x)
      ? sharesNames(x, y) || (isBetween && areAlike(x, y))
      : x === a &&
        areAlike(x, y) &&
        (overlapOf(x, y) >= 0.5 ||
          b.distinct.size === 1 ||
          (a.isUnique && a.name !== undefined && sharedBy(x, y) === y.distinct.size))
    if (!isLinked || areCopies(x, y)) return false
    // Two attributes of the same kind have fewer values than the ends that they describe.
    const displaced = [a, b].filter((end) => end !== x && !(end === a && a.isUnique))
    return (x === a && a.isUnique) || displaced.every((end) => end.distinct.size < unionOf(x, y))
  }
  const scoreOf = ([x, y]: Pair) => (isText(x) ? 1 + sharedBy(x, y) : overlapOf(x, y))
  return pairs.filter(isRival).sort((p, q) => scoreOf(q) - scoreOf(p))
}

/** The first two columns are the ends, unless the first plainly counts the rows or the seconds. */
function amongNumbers([a, b, c]: Profile[]): Verdict {
  const ends: Pair = [a, b]
  if (c?.kind !== 'integer' || a.cells.length < 3) return { ends }
  const [own, theirs] = [overlapOf(a, b), overlapOf(b, c)]
  const isClock = a.everyNumber(isUnixTime) && !b.values.some((value) => isUnixTime(+value))
  const isCounter = a.countsUp && Number(a.cells[0]) <= 1 && !b.countsUp
  const isPlain = own === 0 ? sharedBy(b, c) >= 2 : theirs > 2 * own && a.cells.length >= SOME_ROWS
  if ((isClock || isCounter) && isPlain) return { ends: [b, c], doubt: 'rivals' }
  return { ends, mayBeIndexed: isCounter && a.cells.length >= SOME_ROWS }
}
