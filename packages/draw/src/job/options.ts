// What a user asks of a picture, checked as far as that can be done without the graph.

import { extname } from 'node:path'
import type { JobOptions } from '@graphmill/runner/internal'
import { UsageError } from '@graphmill/runtime'
import {
  checkOption,
  type OptionType,
  oneOf,
  option,
  STANDARD_OUTPUT,
  say,
  wholeNumber,
} from '@graphmill/runtime/internal'

export const PICTURE_FORMATS = ['html', 'svg'] as const
export const PICTURE_DEFAULTS = { colour: 'leiden', size: 'pagerank', limit: 5000, seed: 1 }

export type PictureFormat = (typeof PICTURE_FORMATS)[number]

/** The others go to the algorithms that take them. */
export interface PictureOptions extends JobOptions {
  colour?: string
  color?: string
  size?: string
  limit?: number
  seed?: number
  title?: string
}

export interface Settings extends Pick<PictureOptions, 'colour' | 'size' | 'label' | 'title'> {
  path: string
  format: PictureFormat
  limit: number
  seed: number
  forRuns: JobOptions & Pick<PictureOptions, 'seed'>
}

/** What a picture shows. */
export interface Drawn {
  /** If it is `grouped`, these count the communities and the lines between them. */
  vertices: number
  edges: number
  /** Whether it shows the communities in place of the vertices. */
  grouped: boolean
}

const TEXT: OptionType<string> = {
  form: 'word',
  expected: 'a text',
  accepts: (value) => typeof value === 'string',
}

function formatOf(path: string, given: string | undefined): PictureFormat {
  checkOption('outputFormat', oneOf(PICTURE_FORMATS), given)
  const extension = extname(path).slice(1).toLowerCase().replace(/^htm$/, 'html')
  const name = given ?? (path === STANDARD_OUTPUT ? 'svg' : extension)
  const format = PICTURE_FORMATS.find((each) => each === name)
  if (format) return format
  throw new UsageError(
    say`The name ${path} shows no format of a picture. End it with .html or .svg, or pass ${option('outputFormat')}.`,
  )
}

export function settingsOf(path: string, options: PictureOptions): Settings {
  const { color, colour = color, size, label, title, limit, outputFormat, ...forRuns } = options
  if (color !== undefined && color !== colour)
    throw new UsageError(
      say`${option('colour')} and ${option('color')} are one option. Give it once.`,
    )
  for (const [name, value] of Object.entries({ colour, size, label, title }))
    checkOption(name, TEXT, value)
  checkOption('limit', wholeNumber(1), limit)
  checkOption('seed', wholeNumber(0, 2 ** 32 - 1), options.seed)
  return {
    path,
    format: formatOf(path, outputFormat),
    ...{ colour, size, label, title, forRuns },
    limit: limit ?? PICTURE_DEFAULTS.limit,
    seed: options.seed ?? PICTURE_DEFAULTS.seed,
  }
}
