// Loads a user's file on this thread, whether it is JavaScript or TypeScript.

import { readFileSync } from 'node:fs'
import { crc32 } from 'node:zlib'
import { ProgramError } from '@graphmill/runtime'
import { expectUsersCode, MIB, raiseBaseline, withFileErrors } from '@graphmill/runtime/internal'
import { type Compiled, isTypeScript } from '../typescript/compiled.js'
import { evaluate } from '../typescript/evaluate.js'
import { blameImport, blameProgram, programName } from './program-errors.js'

/** What loading the compiler and running it leave resident. */
const COMPILER_BYTES = 14 * MIB

export interface Imported {
  exports: Record<string, unknown>
  /** Spares other threads the compiler, if the module needs one. */
  compiled?: Compiled
}

type Checksums = { url: string; checksum: number }[]

/** By URL. Node never loads a module twice, so an edited one would be old here and new on a fresh thread. */
const imported = new Map<string, Promise<Imported & { checksums: Checksums }>>()

const checksumOf = (url: string) =>
  crc32(withFileErrors('read', programName(url), () => readFileSync(new URL(url))))

export async function importModule(url: string, compiled?: Compiled): Promise<Imported> {
  expectUsersCode()
  const loading = imported.get(url) ?? load(url, compiled)
  imported.set(url, loading)
  const { checksums, ...module } = await loading.catch((error) => {
    imported.delete(url)
    throw error
  })
  // A thread that is handed the code needs no files.
  const changed = !compiled && checksums.find((each) => checksumOf(each.url) !== each.checksum)
  if (!changed) return module
  throw new ProgramError(
    `${programName(changed.url)} has changed since this process loaded it. Start the process again, or give the file a new name.`,
  )
}

async function load(url: string, given?: Compiled) {
  if (!given && !isTypeScript(url)) {
    const checksums = [{ url, checksum: checksumOf(url) }]
    try {
      return { exports: await import(url), checksums }
    } catch (error) {
      if (!needsCompiler(error)) throw blameImport(error, url)
    }
  }
  const compiled = given ?? (await loadCompiler()).compile(url)
  const exports = await evaluate(compiled).catch((error) =>
    Promise.reject(blameProgram(error, url)),
  )
  return { exports, compiled, checksums: compiled }
}

/** JavaScript that imports TypeScript, or graphmill where that is not installed. None of it has run. */
function needsCompiler(error: unknown): boolean {
  const { code, message } = Object(error)
  if (code === 'ERR_MODULE_NOT_FOUND') return message.includes("package 'graphmill'")
  if (code === 'ERR_UNKNOWN_FILE_EXTENSION') return isTypeScript(message)
  return code === 'ERR_UNSUPPORTED_TYPESCRIPT_SYNTAX'
}

/** Every later estimate on this thread counts it. */
export function loadCompiler(): Promise<{ compile(url: string): Compiled }> {
  raiseBaseline('TypeScript', COMPILER_BYTES)
  return import('../typescript/compile.js')
}
