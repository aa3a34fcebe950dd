// Fits the attributes of vertices to what a document can spell.

import { quoted } from '@graphmill/runtime/internal'
import { type Attribute, spellAttribute } from '@graphmill/shard-format/internal'
import type { ExportJob } from '../../contract/writer.js'
import { spellDouble } from '../../document/vertex-values.js'

export interface AttributeRules {
  /** For messages, such as "GML". */
  format: string
  /** The keys under which the format has a vertex's id, or something else of its own. */
  reserved?: RegExp
  /** The nearest text that it can hold. */
  fitText?(text: string): string
  /** The nearest name, if names are more limited than text. */
  fitName?(name: string): string
}

export interface WrittenAttribute extends Pick<Attribute, 'name' | 'type' | 'isWhole'> {
  /** Spelled as in a CSV file, and not yet escaped. Empty if the vertex has no value. */
  textAt(rank: number): string
}

/** Warns of each name and each column of text that had to be changed. */
export function writtenAttributes(job: ExportJob, rules: AttributeRules): WrittenAttribute[] {
  const { format, reserved, fitText = (text) => text, fitName = fitText } = rules
  const taken = new Set(job.attributes.map(({ name }) => name))

  function nameFor({ name: given }: Attribute): string {
    const stem = fitName(given)
    if (stem === given && !reserved?.test(given)) return given
    let name = stem
    for (let copy = 2; taken.has(name) || reserved?.test(name); copy++) name = `${stem}_${copy}`
    taken.add(name)
    const cause = stem === given ? 'has its own use for' : 'cannot spell'
    job.warn(
      `${format} ${cause} the name ${quoted(given)}, so that attribute is called ${quoted(name)}.`,
    )
    return name
  }

  function speller(attribute: Attribute) {
    let hasWarned = false
    return (rank: number): string => {
      const value = attribute.at(rank)
      if (typeof value === 'number' && attribute.type === 'number') return spellDouble(value)
      if (typeof value !== 'string') return spellAttribute(attribute, value)
      const text = fitText(value)
      if (text !== value && !hasWarned) {
        hasWarned = true
        job.warn(
          `${format} cannot hold some text in ${quoted(attribute.name)}, so it was changed: ${quoted(value)} became ${quoted(text)}.`,
        )
      }
      return text
    }
  }

  return job.attributes
    .filter((each) => !(reserved?.test(each.name) && repeatsIds(job, each)))
    .map((each) => ({ ...each, name: nameFor(each), textAt: speller(each) }))
}

/** Such as the labels of a GML file, which became the ids. The format's own key then says the same. */
function repeatsIds({ graph, ids }: ExportJob, attribute: Attribute): boolean {
  if (!/^(id|label|value)$/.test(attribute.name)) return false
  for (let rank = 0; rank < graph.vertices; rank++)
    if (spellAttribute(attribute, attribute.at(rank)) !== ids.nameOf(rank)) return false
  return true
}

/** Spells each attribute of a vertex, or gives nothing for one that it lacks. `spellerOf` is asked once for each. */
export function valueSpellers(
  attributes: WrittenAttribute[],
  spellerOf: (attribute: WrittenAttribute, index: number) => (text: string) => string,
): ((rank: number) => string)[] {
  return attributes.map((attribute, index) => {
    const spell = spellerOf(attribute, index)
    return (rank) => {
      const text = attribute.textAt(rank)
      return text && spell(text)
    }
  })
}
