// What there is to draw, before it has places, sizes and colours.

import type { StoreReader } from '@graphmill/shard-format'
import { type Attribute, spellAttribute } from '@graphmill/shard-format/internal'
import type { Pace } from '../pace.js'
import type { Mark, Picture } from '../picture/picture.js'
import type { Measure } from './measure.js'

/** A graph, with what is known of its vertices. */
export interface Measured {
  store: StoreReader
  colour: Measure
  size: Measure
  label?: Attribute
  /** All that the algorithms gave. */
  results: Measure[]
  pace: Pace
}

/** One for each mark. NaN is missing. */
export interface Values extends Pick<Measure, 'name' | 'spell' | 'isAmount'> {
  values: Float64Array
}

export interface Colouring extends Values {
  /** If these are given, a value is a place among them, or their number for any other category. */
  categories?: { text: string; count: number }[]
  /** They are named by their top vertices. */
  areGroups?: boolean
  /** The vertices in other categories, and those with no value. */
  others?: number
  missing: number
}

export interface Subject
  extends Pick<
    Picture,
    'notes' | 'links' | 'directed' | 'weightName' | 'isThinned' | 'fields' | 'titleOf' | 'detailsOf'
  > {
  marks: Pick<Mark, 'label' | 'isSquare' | 'hasLoop'>[]
  sizes: Values
  colours: Colouring
  /** Each mark's community, which the layout then keeps together. */
  clusters?: Float64Array
}

export const [LABEL_LENGTH, CATEGORY_LENGTH] = [28, 72]

export const labelAt = ({ label }: Measured, rank: number) =>
  label ? spellAttribute(label, label.at(rank)) : ''

/** A vertex's label if it has one, and otherwise its id. */
export const titleAt = (graph: Measured, rank: number) =>
  labelAt(graph, rank) || graph.store.ids.idOf(rank)

export const namesAt = (graph: Measured, rank: number) =>
  [graph.store.ids.nameOf(rank), labelAt(graph, rank)].filter(Boolean)
