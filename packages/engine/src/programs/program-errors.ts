import { relative } from 'node:path'
import { fileURLToPath } from 'node:url'
import { GraphmillError, ProgramError, RunStopped } from '@graphmill/runtime'

/** How messages name a user's module. */
export function programName(url: string): string {
  const path = fileURLToPath(url)
  const nearby = relative(process.cwd(), path)
  return nearby.startsWith('..') ? path : nearby
}

/** Points whatever a user's module threw at the line of that module. */
export function blameProgram(error: unknown, url: string): unknown {
  if (error instanceof RunStopped) return error
  if (error instanceof GraphmillError && error.code !== 'program') return error
  const { stack = '', message = String(error), name } = Object(error)
  const line = /^:(\d+)/.exec(String(stack).split(url)[1] ?? '')?.[1]
  const kind = name && name !== 'Error' && name !== 'ProgramError' ? `${name}: ` : ''
  return new ProgramError(`${programName(url)}${line ? `, line ${line}` : ''}: ${kind}${message}`, {
    cause: error,
  })
}
