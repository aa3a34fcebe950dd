// What the names of the files in a folder or an archive say about them.

import { basename, dirname, normalize } from 'node:path'
import { extensionOf, withoutCompressionSuffix } from '../input.js'
import { stepsOf } from './patterns.js'

const ABOUT_THE_DATA = new RegExp(
  [
    /^read[-_ ]?me(?![a-z])/,
    /^(licen[cs]e|copying|copyright|notice|changelog|(md5|sha\d+|check)sums?)(-\w+)?(\.txt)?$/,
    /^(authors|citation|manifest|metadata|thumbs\.db|desktop\.ini)$/,
    /^(manifest|meta(data)?|datapackage|dataset[-_](info|metadata))\.(json|txt|xml|ya?ml)$/,
    /\.(crc|md5|sha\d+|sig|md|rst|pdf|html?|docx?|rtf|bib|cff|png|jpe?g|gif|svg)$/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'i',
)
const OF_VERTICES = /(?<![a-z])(nodes?|vertex|vertices)(list)?(?![a-z])/i
const OF_EDGES = /edge|link|relation/i
/** As Spark, Hadoop, Hive, Beam, DuckDB, Dask, BigQuery and `split` name them. */
const OF_A_PART =
  /(?<![a-z])(part|chunk|shard)(?![a-z])|^data_\d|(?<!\d)0\d{2}|^x([a-z]{2}|\d+)$|\.(a[a-z]|\d+)$/i
const LISTED_NAMES = 12

/** Hive's `key=value`. */
export const keyOf = (folder: string) => /^([^=.][^=]*)=/.exec(folder)?.[1]

export const isHidden = (name: string) => /^[._]/.test(name) && keyOf(name) === undefined

export const isAboutTheData = (name: string) => ABOUT_THE_DATA.test(withoutCompressionSuffix(name))

/** For a path within an archive. */
export const mayBeRead = (path: string) =>
  stepsOf(normalize(path)).every((step) => !isHidden(step) && !isAboutTheData(step))

/** Whether a file in an archive can be neither a part nor one that goes with another, whatever else is there. */
export function standsAlone(path: string): boolean {
  const name = basename(path)
  const isOfFamily =
    /^(out|meta|ent|rel)\.|\.(e|v|properties|adj|idx|config)$|^[^.]*$/.test(name) ||
    name.startsWith(`${basename(dirname(path))}_`)
  return !isOfFamily && !arePlainlyParts([path])
}

const digitsPadded = (name: string) => name.replace(/\d+/g, (digits) => digits.padStart(20, '0'))

/** `part-2` comes before `part-10`, in any locale. */
export function inNaturalOrder(names: Iterable<string>): string[] {
  const keyed = [...names].map((name) => ({ name, key: `${digitsPadded(name)}\0${name}` }))
  return keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ name }) => name)
}

export function listed(names: string[]): string {
  const more = names.length - LISTED_NAMES
  return `${names.slice(0, LISTED_NAMES).join(', ')}${more > 0 ? ` and ${more} more` : ''}`
}

const allAlike = (paths: string[], keyFor: (path: string) => unknown) =>
  new Set(paths.map(keyFor)).size === 1

/** A name without what tells one part from the next: numbers, random tags, the letters of `split`. */
export const shapeOf = (path: string) =>
  withoutCompressionSuffix(basename(path))
    .replace(/[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}|[\da-f]{16,}|\d+/gi, '0')
    .replace(/(^x|[._-])[a-z]{2}$/, '$1')

/** Whether nothing in their names speaks against their being the parts of one table. */
export function mayBeParts(paths: string[]): boolean {
  const kindOf = (path: string) => /^(?!aa)[a-z]{3,}/.exec(extensionOf(path))?.[0]
  return allAlike(paths, kindOf) && allAlike(paths, namesVertices)
}

export const namesVertices = (path: string) =>
  OF_VERTICES.test(basename(path)) && !OF_EDGES.test(basename(path))

/** Whether they are named as the tools that write parts name them. */
export function arePlainlyParts(paths: string[]): boolean {
  const foldersOf = (path: string) => stepsOf(dirname(path))
  const tableOf = (path: string) => `${foldersOf(path).map((step) => keyOf(step) ?? step)}`
  const isPart = (path: string) =>
    OF_A_PART.test(withoutCompressionSuffix(basename(path))) || foldersOf(path).some(keyOf)
  return allAlike(paths, tableOf) && allAlike(paths, shapeOf) && paths.every(isPart)
}

/** The file to read, if the others only go with it, by the custom of a format or a collection. */
export function mainFileOf(paths: string[]): string | undefined {
  const names = paths.map((path) => withoutCompressionSuffix(basename(path)))
  const hasAll = (...wanted: string[]) => wanted.every((name) => names.includes(name))
  /** What the names of the other files start with. */
  function familyOf(name: string, path: string): string[] {
    const stem = name.replace(/\.[^.]*$/, '')
    const isGraphalytics =
      name === `${stem}.e` && (hasAll(`${stem}.v`) || hasAll(`${stem}.properties`))
    const isLigra = name === `${stem}.adj` && hasAll(`${stem}.idx`, `${stem}.config`)
    if (isGraphalytics || isLigra) return [`${stem}.`, `${stem}-`]
    const isSuiteSparse = name === `${basename(dirname(path))}.mtx`
    if (isSuiteSparse) return [`${stem}_`]
    const isKonect = name.startsWith('out.')
    return isKonect ? ['meta.', 'ent.', 'rel.'] : []
  }
  return paths.find((path, index) => {
    const family = familyOf(names[index], path)
    return names.every((name, i) => i === index || family.some((start) => name.startsWith(start)))
  })
}
