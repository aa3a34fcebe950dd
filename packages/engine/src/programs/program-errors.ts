import { spawnSync } from 'node:child_process'
import { relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { GraphmillError, ProgramError } from '@graphmill/runtime'
import { messageOf, RunStopped, say } from '@graphmill/runtime/internal'

/** How messages name a user's module. */
export function programName(url: string): string {
  const path = fileURLToPath(url)
  const nearby = relative(process.cwd(), path)
  return nearby.startsWith('..') ? path : nearby
}

/** Points whatever a user's module threw at the line of that module. */
export function blameProgram(error: unknown, url: string, knownLine?: string): unknown {
  if (error instanceof RunStopped) return error
  if (error instanceof GraphmillError && error.code !== 'program') return error
  const { stack = '', message = String(error), name } = Object(error)
  const line = knownLine ?? /^:(\d+)/.exec(String(stack).split(url)[1] ?? '')?.[1]
  const kind = name && name !== 'Error' && name !== 'ProgramError' ? `${name}: ` : ''
  const place = `${programName(url)}${line ? `, line ${line}` : ''}`
  const text = error instanceof GraphmillError ? messageOf(error) : String(message)
  return new ProgramError(say`${place}: ${kind}${text}`, { cause: error })
}

/** A syntax error from `import` does not say where it is, but Node's own check of the file does. */
export function blameImport(error: unknown, url: string): unknown {
  if (!(error instanceof SyntaxError)) return blameProgram(error, url)
  const { stderr } = spawnSync(process.execPath, ['--check', fileURLToPath(url)], {
    encoding: 'utf8',
  })
  return blameProgram(error, url, /^.*:(\d+)$/m.exec(stderr ?? '')?.[1])
}
