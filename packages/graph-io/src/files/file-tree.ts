// The folders on disk, in which each archive that has been opened is one more folder.

import { readdirSync } from 'node:fs'
import { basename, dirname, join, normalize } from 'node:path'
import { isFolder, statOf, withFileErrors } from '@graphmill/runtime/internal'
import { indexMembers, type Member } from './archives/member.js'
import { tarMembers } from './archives/tar.js'
import { zipMembers } from './archives/zip.js'
import type { ArchiveKind } from './containers.js'
import { type Input, withoutCompressionSuffix } from './input.js'

export class FileTree {
  private readonly members = new Map<string, Member & { archive: string }>()
  private readonly folders = new Map<string, Set<string>>()

  async mount(archive: Input, kind: ArchiveKind): Promise<void> {
    const members = kind === 'zip' ? zipMembers(archive) : tarMembers(archive)
    const root = normalize(archive.name)
    this.folders.set(root, new Set())
    for (const [name, member] of await indexMembers(archive, members)) {
      let path = root
      for (const step of name.split('/')) {
        this.folders.set(path, (this.folders.get(path) ?? new Set<string>()).add(step))
        path = join(path, step)
      }
      this.members.set(path, { ...member, archive: archive.name })
    }
  }

  member(path: string) {
    return this.members.get(normalize(path))
  }

  /** Whether it is an archive, or a folder in one. */
  isPackedFolder(path: string): boolean {
    return this.folders.has(normalize(path))
  }

  isFolder(path: string): boolean {
    return this.isPackedFolder(path) || (!this.member(path) && isFolder(path))
  }

  isEmptyFile(path: string): boolean {
    return (this.member(path)?.plainBytes ?? statOf(path)?.size) === 0
  }

  namesIn(folder: string): string[] {
    const packed = this.folders.get(normalize(folder))
    return packed ? [...packed] : withFileErrors('read', folder, () => readdirSync(folder))
  }

  /** The file beside `path` with another extension, in any letter case, compressed or not. */
  companionOf(path: string, extension: string): string | undefined {
    if (path === '-') return undefined
    const stem = withoutCompressionSuffix(basename(path)).replace(/\.[^.]*$/, '')
    let names: string[]
    try {
      names = this.namesIn(dirname(path))
    } catch {
      return undefined
    }
    const match = names.sort().find((name) => {
      const plain = withoutCompressionSuffix(name)
      return plain.startsWith(stem) && plain.slice(stem.length).toLowerCase() === `.${extension}`
    })
    return match && join(dirname(path), match)
  }
}
