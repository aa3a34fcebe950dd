// From what the user named to the files to read: those of a folder, an archive or a pattern.

import { existsSync } from 'node:fs'
import { basename, dirname, extname, join, relative } from 'node:path'
import { InputError } from '@graphmill/runtime'
import {
  linkStatOf,
  type Message,
  option,
  plural,
  say,
  shellWord,
} from '@graphmill/runtime/internal'
import { hasArchiveSuffix } from '../containers.js'
import type { FileTree } from '../file-tree.js'
import { displayName, type InputOpener, STANDARD_INPUT } from '../opener.js'
import {
  arePlainlyParts,
  inNaturalOrder,
  isAboutTheData,
  isHidden,
  keyOf,
  listed,
  mainFileOf,
  mayBeParts,
  namesVertices,
} from './file-names.js'
import { ANY_FOLDERS, isPattern, matcherOf, stepsOf } from './patterns.js'
import { isStoreFolder } from './store-folder.js'

/** One file, or the parts of one table in natural order. All that exist have been opened. */
export function findFiles(
  name: string,
  opener: InputOpener,
  warn: (message: Message) => void,
): Promise<string[]> {
  return new Finder(opener, warn).find(name)
}

class Finder {
  private readonly tree: FileTree

  constructor(
    private readonly opener: InputOpener,
    private readonly warn: (message: Message) => void,
  ) {
    this.tree = opener.tree
  }

  async find(name: string): Promise<string[]> {
    if (name === STANDARD_INPUT || existsSync(name)) return this.expand([name])
    let base = name
    while (!existsSync(base) && dirname(base) !== base) base = dirname(base)
    const steps = stepsOf(relative(base, name))
    const mayMatch = (await this.enter(base)) && (isPattern(name) || this.tree.isPackedFolder(base))
    // It may be the stem of a format's files. If not, opening it gives the error.
    if (!mayMatch) return [name]

    const matches = inNaturalOrder(new Set(await this.match(base, steps)))
    if (matches.length === 0) throw this.noMatch(name, base)
    const files = this.withoutEmpty(matches)
    const main = mainFileOf(files)
    if (!main && !mayBeParts(files))
      throw choiceError(`${name} matches unrelated files`, base, files)
    for (const folder of new Set([base, ...files.map((path) => dirname(path))])) {
      const kind = this.versionedTableAt(folder)
      if (!kind) continue
      this.warn(
        `${folder} is ${kind} table, so ${name} may match files that are no longer part of it.`,
      )
      break
    }
    return this.expand(main ? [main] : files)
  }

  /** Opens files, and puts the contents of folders and archives in their place. */
  private async expand(paths: string[]): Promise<string[]> {
    await this.opener.openAll(paths.filter((path) => !this.tree.isFolder(displayName(path))))
    const files: string[][] = []
    for (const path of paths) {
      const folder = displayName(path)
      files.push(this.tree.isFolder(folder) ? await this.expand(this.chooseIn(folder)) : [path])
    }
    return [...new Set(files.flat())]
  }

  /** Whether a path has files in it. An archive is opened to see. */
  private async enter(path: string): Promise<boolean> {
    if (!this.tree.isFolder(path)) await this.opener.bytes(path)
    return this.tree.isFolder(path)
  }

  private async match(folder: string, [step, ...rest]: string[]): Promise<string[]> {
    const { tree } = this
    const names = tree.namesIn(folder)
    const found: string[][] = []
    if (step === ANY_FOLDERS) {
      const here = await this.match(folder, rest.length > 0 ? rest : ['*'])
      found.push(here.filter((path) => rest.length > 0 || !tree.isFolder(path)))
      for (const name of names) {
        const path = join(folder, name)
        // Links could lead in a circle.
        const isReal = tree.isPackedFolder(folder) || linkStatOf(path)?.isDirectory()
        if (isReal && tree.isFolder(path) && !isHidden(name))
          found.push(await this.match(path, [step, ...rest]))
      }
      return found.flat()
    }
    const isExact = step === '..' || names.includes(step)
    const matcher = matcherOf(step)
    const isWanted = (name: string) =>
      matcher.test(name) && (isHidden(step) || !(isHidden(name) || isAboutTheData(name)))
    for (const name of isExact ? [step] : names.filter(isWanted)) {
      const path = join(folder, name)
      const mayHoldFiles = () => isExact || tree.isFolder(path) || hasArchiveSuffix(name)
      if (rest.length === 0) found.push([path])
      else if (mayHoldFiles() && (await this.enter(path))) found.push(await this.match(path, rest))
    }
    return found.flat()
  }

  private noMatch(name: string, base: string): InputError {
    if (!this.tree.isPackedFolder(base))
      return new InputError(`No file matches ${name}. Check the pattern.`)
    const members = this.filesBelow(base).map((path) => relative(base, path))
    return new InputError(
      `${name}: there is no such file. ${base} holds ${listed(members) || 'none'}.`,
    )
  }

  private chooseIn(folder: string): string[] {
    const isPacked = this.tree.isPackedFolder(folder)
    if (!isPacked && isStoreFolder(folder))
      throw new InputError(`Cannot read ${folder}: it is a folder, and has no parts of a table.`)
    const subject = isPacked ? folder : `${folder} is not a store, and`
    const files = this.withoutEmpty(this.filesBelow(folder))
    if (files.length === 0) {
      const names = inNaturalOrder(this.tree.namesIn(folder))
      const only = names.length > 0 ? `, only ${listed(names)}. Name a file to read it anyway` : ''
      throw new InputError(`${subject} holds no graph file${only}.`)
    }
    const main = mainFileOf(files)
    if (main) return [main]
    if (arePlainlyParts(files)) return files
    if (isPacked || !mayBeParts(files))
      throw choiceError(`${subject} holds several files`, folder, files)
    const names = listed(files.map((path) => relative(folder, path)))
    this.warn(
      `The ${plural(files.length, 'file')} in ${folder} (${names}) were taken as parts of one table. Name one, or a pattern, if they are not.`,
    )
    return files
  }

  /** In an archive all of them; on disk only those in `key=value` subfolders, since the folder may be any. */
  private filesBelow(folder: string): string[] {
    const { tree } = this
    const kind = this.versionedTableAt(folder)
    if (kind)
      throw new InputError(
        `${folder} is ${kind} table, whose folder also holds files that are no longer part of it. Write the table out as plain Parquet or CSV, and name that.`,
      )
    const names = tree.namesIn(folder)
    if (names.includes('_temporary') && !names.includes('_SUCCESS'))
      this.warn(
        `${folder} has _temporary but no _SUCCESS. Check that the job that wrote it has ended.`,
      )
    const wanted = names.filter((name) => !isHidden(name) && !isAboutTheData(name))
    return inNaturalOrder(wanted).flatMap((name) => {
      const path = join(folder, name)
      if (!tree.isFolder(path) || tree.member(path)) return path
      if (keyOf(name) || tree.isPackedFolder(folder)) return this.filesBelow(path)
      if (tree.isPackedFolder(path)) return path
      throw new InputError(
        `${folder} is not a store, and holds the folder ${name}, which may or may not belong to the graph. Name a file, a folder of parts, or a pattern such as ${shellWord(join(folder, '**', '*.csv'))}.`,
      )
    })
  }

  /** One is kept if all are empty, which is an empty graph. */
  private withoutEmpty(paths: string[]): string[] {
    const filled = paths.filter((path) => this.tree.isFolder(path) || !this.tree.isEmptyFile(path))
    return filled.length > 0 ? filled : paths.slice(0, 1)
  }

  private versionedTableAt(folder: string): string | undefined {
    const { tree } = this
    if (tree.isFolder(join(folder, '_delta_log'))) return 'a Delta'
    if (tree.isFolder(join(folder, '.hoodie'))) return 'a Hudi'
    const metadata = join(folder, basename(folder) === 'data' ? '..' : '.', 'metadata')
    const names = tree.isFolder(metadata) ? tree.namesIn(metadata) : []
    return names.some((name) => name.includes('.metadata.json')) ? 'an Iceberg' : undefined
  }
}

function choiceError(problem: string, folder: string, files: string[]): InputError {
  const all = `${problem}: ${listed(files.map((path) => relative(folder, path)))}.`
  if (!existsSync(folder) && folder.startsWith(displayName(STANDARD_INPUT)))
    return new InputError(`${all} Save it as a file, and name one as ARCHIVE/FILE.`)
  const vertices = files.find(namesVertices)
  const others = files.filter((path) => !namesVertices(path))
  const edges = others.find((path) => /edge/i.test(basename(path))) ?? others[0] ?? files[0]
  const pattern = join(dirname(edges), `*${extname(edges)}`)
  const rest = vertices
    ? say`, with ${option('vertices', shellWord(vertices))} for the vertices`
    : `, or the parts of one table with a pattern such as ${shellWord(pattern)}`
  return new InputError(say`${all} Name one, such as ${shellWord(edges)}${rest}.`)
}
