import { spawn } from 'node:child_process'
import type { Readable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { InputError } from '@graphmill/runtime'
import { fileError, throwIfAborted } from '@graphmill/runtime/internal'
import { adopt, endChildren } from './children.js'

export interface ExecuteOptions {
  folder: string
  environment?: Record<string, string>
  /** An open file to be its standard input. */
  input?: number
  signal?: AbortSignal
  /** It is killed after so long. */
  limitSeconds?: number
}

export class TimeLimitError extends InputError {}

/** Runs a program to its end, without a shell. */
export async function execute(
  [program, ...args]: string[],
  { folder, environment, input, signal, limitSeconds }: ExecuteOptions,
): Promise<{ output: string; errors: string }> {
  throwIfAborted(signal)
  const child = spawn(program, args, {
    cwd: folder,
    env: { ...process.env, ...environment },
    stdio: [input ?? 'ignore', 'pipe', 'pipe'],
    timeout: limitSeconds && Math.ceil(1000 * limitSeconds),
    killSignal: 'SIGKILL',
  })
  adopt(child)
  const interrupt = () => endChildren([child])
  signal?.addEventListener('abort', interrupt)
  const [status, output, errors] = await Promise.all([
    new Promise((resolve, reject) => {
      child.on('error', (error) => reject(fileError(error, 'run', program)))
      child.on('close', (code, killedBy) => resolve(code ?? killedBy))
    }),
    text(child.stdio[1] as Readable),
    text(child.stdio[2] as Readable),
  ]).finally(() => signal?.removeEventListener('abort', interrupt))
  throwIfAborted(signal)
  if (status === 0) return { output, errors }
  if (child.killed) throw new TimeLimitError(`${program} took over ${limitSeconds} s.`)
  const lastLine = (errors.trim() || output.trim()).split('\n').at(-1)
  throw new InputError(`${[program, ...args].join(' ')} ended with ${status}: ${lastLine}`)
}
