// The pairs of names in a header that could be those of an edge's two ends.

import { ATTRIBUTES, KEYS, MEASURES, setOf, wordsOf } from './column-names.js'

export interface NamedPair {
  source: number
  target: number
  /** The words that the two names share, such as `station` and `id`. */
  stem: string[]
  /**
   * `roles` say which end is which, as `from` and `to` do. `words` belong together, as `home` and
   * `away` do. `twins` differ only in a mark such as 1 and 2, and a `series` goes on to 3.
   */
  kind: 'roles' | 'words' | 'twins' | 'series'
  /** Of roles: the lower, the surer. */
  doubt: number
  /** The words name two kinds of thing, such as users and films. */
  isTwoKinds?: boolean
}

/** The surest first: `start` may well be a date. */
const SOURCES = [...setOf('source src from origin orig origen origem quelle von start')]
const TARGETS = [...setOf('target tgt dst dest destination to destino ziel nach cible sink end')]
/** With nothing but these beside it, a role leaves no doubt. */
const PLAIN_STEM = /^(data)?(node|vertex|user)?(id|name|label)?$/

const pairsOf = (text: string) => [...setOf(text)].map((pair) => pair.split('/'))
/** Edges run from the first to any of the others. */
const ONE_WAY = pairsOf(`
  sender/receiver/recipient follower/followee/followed/following citing/cited caller/callee
  subject/object exporter/importer payer/payee regulator/target tf/target pickup/dropoff pu/do
  departure/arrival dep/arr s/t`)
/** Edges run from whichever comes first in the table. */
const EITHER_WAY = pairsOf(`
  parent/child head/tail home/away winner/loser lender/borrower buyer/seller bait/prey predator/prey
  ego/alter row/col/column left/right first/second u/v i/j`)
const TWO_KINDS = pairsOf(`
  user/item/movie/product/book/business/artist/track customer/product/item author/paper actor/movie/film`)
const MARKS = pairsOf('1/2/3 a/b/c 0/1/2 x/y/z')

/** Wider headers are searched only this far. */
const MOST_COLUMNS = 1000
const MOST_WORDS = 8

interface Part {
  column: number
  word: string
  stem: string[]
}

/** In the order of the columns. */
export function namedPairs(names: string[]): NamedPair[] {
  const byStem = new Map<string, Part[]>()
  for (const [column, name] of names.slice(0, MOST_COLUMNS).entries()) {
    const words = wordsOf(name)
    if (words.length === 0 || words.length > MOST_WORDS) continue
    // The last part has no word of its own, for `user` beside `user2`.
    for (const [index, word] of [...words, ''].entries()) {
      const stem = words.toSpliced(index, 1)
      const isRole = SOURCES.includes(word) || TARGETS.includes(word)
      const keys = [stem.join(' '), ...(isRole && isPlainStem(stem) ? ['*'] : [])]
      for (const key of keys) byStem.set(key, [...(byStem.get(key) ?? []), { column, word, stem }])
    }
  }
  const found = new Map<string, NamedPair>()
  for (const parts of byStem.values()) {
    const some = parts.filter(({ word }) => WORDS.has(word)).slice(0, 2 * MOST_WORDS)
    for (const a of some) {
      for (const b of some) {
        const pair = a.column === b.column ? undefined : pairOf(a, b, some)
        const key = `${pair?.source} ${pair?.target}`
        if (pair && !found.has(key)) found.set(key, pair)
      }
    }
  }
  const firstOf = ({ source, target }: NamedPair) => Math.min(source, target)
  return [...found.values()].sort((a, b) => firstOf(a) - firstOf(b))
}

const WORDS = new Set(
  ['', SOURCES, TARGETS, ONE_WAY, EITHER_WAY, TWO_KINDS, MARKS].flat(2) as string[],
)

function pairOf(a: Part, b: Part, others: Part[]): NamedPair | undefined {
  const stem = a.stem.length >= b.stem.length ? a.stem : b.stem
  const pair = { source: a.column, target: b.column, stem, doubt: 0 }
  if (SOURCES.includes(a.word) && TARGETS.includes(b.word)) {
    const words = SOURCES.indexOf(a.word) + TARGETS.indexOf(b.word)
    const stems = [a, b].map((part) => part.stem.join('').length)
    const isLoose = a.word === 'start' || b.word === 'end'
    const doubt = 10_000 * Number(isLoose) + 100 * (stems[0] + stems[1]) + words
    return { ...pair, kind: 'roles', doubt }
  }
  const leads = ([first, ...rest]: string[]) => first === a.word && rest.includes(b.word)
  if (ONE_WAY.some(leads)) return { ...pair, kind: 'words' }
  const inOrder = {
    ...pair,
    source: Math.min(a.column, b.column),
    target: Math.max(a.column, b.column),
  }
  if (EITHER_WAY.some(leads)) return { ...inOrder, kind: 'words' }
  if (TWO_KINDS.some(leads)) return { ...inOrder, kind: 'words', isTwoKinds: true }
  if (a.word === '' && ['', '1', '2'].includes(b.word)) return { ...inOrder, kind: 'twins' }
  const third = MARKS.find(([first, second]) => first === a.word && second === b.word)?.[2]
  if (third === undefined || (third === 'z' && stem.length === 0)) return undefined
  const goesOn = others.some(({ word }) => word === third || (a.word === '1' && word === '0'))
  return { ...inOrder, kind: goesOn ? 'series' : 'twins' }
}

const isPlainStem = (stem: string[]) => PLAIN_STEM.test(stem.join(''))

/** Such as `source` and `target_id`. */
export const isPlainPair = ({ kind, stem }: NamedPair) => kind === 'roles' && isPlainStem(stem)

export const namesBothEnds = (names: string[]) => namedPairs(names).some(isPlainPair)

/** Such as `start_time` and `end_time`, or `type1` and `type2`. */
export function describesEnds({ stem }: NamedPair): boolean {
  const last = stem.at(-1) ?? ''
  return MEASURES.has(last) || (ATTRIBUTES.has(last) && identifying(stem) === UNKNOWN_STEM)
}

const UNKNOWN_STEM = 3

/** How well columns with this stem tell vertices apart: the lower, the better. */
export function identifying(stem: string[]): number {
  const last = stem.at(-1) ?? 'id'
  if (KEYS.has(last)) return 0
  if (/^(code|ip|addr|address|symbol)$/.test(last)) return 1
  return /^(name|label|title)$/.test(last) ? 2 : UNKNOWN_STEM
}

/** 0 for a bare `source`, 1 for a bare `target`, and else -1. */
export function roleOf(name: string): number {
  const [word, ...stem] = wordsOf(name)
  return isPlainStem(stem) ? [SOURCES, TARGETS].findIndex((words) => words.includes(word)) : -1
}
