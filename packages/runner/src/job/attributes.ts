// The attributes that a job shows beside its values.

import { indexOfName } from '@graphmill/graph-io/internal'
import { UsageError } from '@graphmill/runtime'
import { didYouMean, option, quoted, say } from '@graphmill/runtime/internal'
import type { StoreReader } from '@graphmill/shard-format'
import { type Attribute, spellAttribute } from '@graphmill/shard-format/internal'

/** A date is in ISO form, and what is missing is null. */
export type AttributeCell = string | number | boolean | null

export interface ShownAttributes {
  label?: Attribute
  with: Attribute[]
}

export function shownAttributes(
  { attributes }: Pick<StoreReader, 'attributes'>,
  options: { label?: string; with?: readonly string[] },
): ShownAttributes {
  const names = attributes.map(({ name }) => name)
  function find(name: string, optionName: string): Attribute {
    const found = attributes[indexOfName(names, String(name))]
    if (found) return found
    const choice =
      names.length > 0
        ? `Choose from ${names.map(quoted).join(', ')}.`
        : say`They have none: give them some with ${option('vertices')}.`
    throw new UsageError(
      say`${option(optionName)} names ${quoted(String(name))}, which is no attribute of the vertices.${didYouMean(name, names)} ${choice}`,
    )
  }
  return {
    label: options.label === undefined ? undefined : find(options.label, 'label'),
    with: options.with?.map((name) => find(name, 'with')) ?? [],
  }
}

export function attributeCell(attribute: Attribute, rank: number): AttributeCell {
  const value = attribute.at(rank)
  if (value === undefined) return null
  if (attribute.type === 'boolean') return value !== 0
  return attribute.type === 'date' ? spellAttribute(attribute, value) : value
}
