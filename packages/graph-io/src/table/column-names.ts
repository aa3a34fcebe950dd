// What the name of one column says about it.

/** Ignores letter case, spaces and punctuation. */
export const normalised = (name: string) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')

export const setOf = (words: string) => new Set(words.trim().split(/\s+/))

/** Neo4j's importer takes `name:TYPE`, `:ID`, and `:START_ID(Group)`. */
const NEO4J_ID = /:((?:START_|END_)?ID)(?:\(([^)]*)\))?(?:\{.*\})?$/i
const NEO4J_TYPE = /:(int|long|float|double|boolean|byte|short|char|string|date|datetime)(\[\])?$/i
/** Words that are often run together, as in `fromnodeid` or `SRCIP`. */
const RUN_TOGETHER =
  /^(source|src|from|start|origin|target|tgt|dst|destination|dest|to|end|user|item|movie|product)?(node|vertex|user|edge)?(id|name|label|ip|addr|address)?$/

/** Any row may be tried as a header, and the words of a long text would take megabytes. */
const LONGEST_NAME = 1024

/** `Member1Id` has the words `member`, `1` and `id`. */
export function wordsOf(name: string): string[] {
  if (name.length > LONGEST_NAME) return [name]
  const bare = NEO4J_ID.exec(name)?.[1] ?? name.replace(NEO4J_TYPE, '')
  const spaced = bare.replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, ' ')
  const words = spaced.toLowerCase().match(/\p{L}+|\p{N}+/gu) ?? []
  return words.flatMap((word) => RUN_TOGETHER.exec(word)?.slice(1).filter(Boolean) ?? word)
}

/** The id space that Neo4j's header gives a column. */
export const idGroupOf = (name = '') => NEO4J_ID.exec(name)?.[2]

/** Numbers under these names are times or amounts, and no vertices. */
export const MEASURES = setOf(`
  time timestamp ts date datetime day week month year season hour at since created updated round layer
  lat latitude lon lng long longitude pos position offset port size height width length duration
  score weight count total amount value price rating age degree rank distance cost percent ratio
  probability pvalue frequency freq population salary margin goals points sign quantity pagerank`)

/** These describe a vertex, where another name would be that of a second one. */
export const ATTRIBUTES = setOf(`
  label labels name title code description group type category class kind color colour shape gender
  sex community cluster component membership modularity status role x y z`)

/** These say that a column identifies something. */
export const KEYS = setOf('id ids key uuid guid hash no nr number num index idx')

/** What vertices often are. */
export const ENTITIES = setOf(`
  node vertex user person people member account player team gene protein author actor character
  employee customer student entity item movie film product paper page article airport station city
  country company word species drug disease interactor address ip url wallet`)

const RELATIVES = setOf(`
  friend friends neighbor neighbors neighbour neighbours manager boss partner contact contacts
  children targets links follows followers references dependency dependencies opponent connections`)

const PREDICATE =
  /^(predicate|pred|(relation(ship)?|rel|interaction)(type|name|id)?|(edge|link)type)$/
const WEIGHT = /^(edge)?weights?$/
const LIKE_WEIGHT = /^(edge)?(wt|w|cost|distance|length)$/
const ID = /^(id|(node|vertex)(id|name)?|nodes|vertices)$/
/** As pandas, R, Spark and spreadsheets call the column that numbers the rows. */
const ROW_NUMBER = /^(|unnamed\d*|indexlevel0|level0|index|idx|x|row(id|num|number|names?)|edgeid)$/

const joinedWords = (name: string) => wordsOf(name).join('')

export const isPredicateName = (name: string) => PREDICATE.test(joinedWords(name))
export const isIdName = (name: string) => ID.test(joinedWords(name))
export const isRowNumberName = (name: string) =>
  ROW_NUMBER.test(normalised(name)) || name === '...1'

/** Whether it is the kind of word that heads a column. */
export function isHeaderWord(name: string): boolean {
  const last = wordsOf(name).at(-1) ?? ''
  const isKnown = [MEASURES, ATTRIBUTES, KEYS, ENTITIES, RELATIVES].some((set) => set.has(last))
  return (isKnown && last.length > 1) || isPredicateName(name)
}

/** Each role's columns; more than one means that the header repeats a name. */
export function rolesIn(names: string[]) {
  const matching = (pattern: RegExp, spell = joinedWords) =>
    [...names.keys()].filter((column) => pattern.test(spell(names[column])))
  // Nested records give names such as `properties.weight`.
  const ownPart = (name: string) =>
    joinedWords(name.replace(/^(data|attributes|attrs|properties)\./i, ''))
  return {
    weight: matching(WEIGHT, ownPart),
    likeWeight: matching(LIKE_WEIGHT, ownPart),
    type: matching(/^type$/),
    side: matching(/^side$/),
  }
}
