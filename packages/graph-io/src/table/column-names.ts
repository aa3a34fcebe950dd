// The names that people give to the columns of an edge table.

const SUFFIX = '(node|vertex|user)?(id|name|label)?'
const SOURCE = new RegExp(`^(source|src|from|start|origin)${SUFFIX}$`)
const TARGET = new RegExp(`^(target|tgt|dst|dest|destination|to|end)${SUFFIX}$`)
const WEIGHT = /^(edge)?(weights?|wt|w|cost|distance|length)$/
const ID = /^(id|(node|vertex)(id|name)?|nodes|vertices)$/
/** Less telling: they might be ids, so they only count if the data shows no such ids. */
const PAIRS = [
  'parent child',
  'head tail',
  'follower followee',
  'citing cited',
  'sender receiver',
  'sender recipient',
  'user item',
  'userid itemid',
  'row col',
  'row column',
]

/** Ignores letter case, spaces and punctuation. */
export const normalised = (name: string) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')

/** The first names in each pattern are the surest: `source` beats `start`, which may be a date. */
function best(names: string[], pattern: RegExp): number[] {
  const scoreOf = (name: string) => {
    const match = pattern.exec(normalised(name))
    return match ? pattern.source.indexOf(match[1] ?? '') * 100 + match[0].length : Infinity
  }
  const scores = names.map(scoreOf)
  const least = scores.reduce((a, b) => Math.min(a, b), Infinity)
  return [...names.keys()].filter((column) => least < Infinity && scores[column] === least)
}

/** Each role's columns; more than one means that the header repeats a name. */
export function rolesIn(names: string[]) {
  const matching = (pattern: RegExp) =>
    [...names.keys()].filter((column) => pattern.test(normalised(names[column])))
  const weights = matching(/^(edge)?weights?$/)
  return {
    source: best(names, SOURCE),
    target: best(names, TARGET),
    weight: weights.length > 0 ? weights : matching(WEIGHT).slice(0, 1),
    type: matching(/^type$/),
    id: matching(ID),
    side: matching(/^side$/),
  }
}

export function namesBothEnds(names: string[]): boolean {
  const { source, target } = rolesIn(names)
  return source.length > 0 && target.length > 0
}

/** For a pair such as `user1, user2` or `parent, child`: what ids like them would start with. */
export function pairStem(first: string, second: string): string | undefined {
  const [a, b] = [normalised(first), normalised(second)]
  if (PAIRS.includes(`${a} ${b}`)) return a.slice(0, 3)
  const stem = a.slice(0, -1)
  const counts = ['12', 'ab', '01'].includes(a.slice(-1) + b.slice(-1))
  return counts && stem === b.slice(0, -1) && /^\p{L}{2,}$/u.test(stem) ? stem : undefined
}
