import { type Message, spell } from './message.js'
import { noticeSignals } from './signals.js'

/** What went wrong, in terms that a caller can act on. */
export type ErrorCode = 'usage' | 'input' | 'store' | 'resource' | 'program' | 'cancelled'

/** An expected failure. Its message names the cause and, where there is one, the remedy. */
export abstract class GraphmillError extends Error {
  abstract readonly code: ErrorCode

  constructor(message: Message, options?: ErrorOptions) {
    super(spell(message), options)
    this.name = new.target.name
    if (typeof message !== 'string') MESSAGES.set(this, message)
  }
}

const MESSAGES = new WeakMap<object, Message>()

/** What an error says, with the options that it names as data. */
export function messageOf(error: unknown): Message {
  return error instanceof Error ? (MESSAGES.get(error) ?? error.message) : String(error)
}

/** An option is missing, unknown or out of range. */
export class UsageError extends GraphmillError {
  readonly code = 'usage'
}

/** A file cannot be read, or the graph does not allow what was asked of it. */
export class InputError extends GraphmillError {
  readonly code = 'input'
}

/** A store is damaged, or of a version that this release does not know. */
export class StoreError extends GraphmillError {
  readonly code = 'store'
}

/** Memory, disk space, threads or a stated limit ran out. */
export class ResourceError extends GraphmillError {
  readonly code = 'resource'
  /** If memory was short: a cap that is enough. */
  declare readonly enoughBytes?: number

  constructor(message: Message, options?: ErrorOptions & { enoughBytes?: number }) {
    super(message, options)
    if (options?.enoughBytes !== undefined) this.enoughBytes = options.enoughBytes
  }
}

/** A user's program is malformed or threw, or the thread that ran it died. */
export class ProgramError extends GraphmillError {
  readonly code = 'program'
}

/** The run was stopped through its `AbortSignal` or by Ctrl-C. */
export class CancelledError extends GraphmillError {
  readonly code = 'cancelled'

  constructor(message: Message = 'Interrupted.', options?: ErrorOptions) {
    super(message, options)
  }
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  noticeSignals()
  if (signal?.aborted) throw new CancelledError(undefined, { cause: signal.reason })
}

/** An error as plain data: posting one between threads would lose its class. */
export interface PackedError {
  code?: ErrorCode
  name: string
  message: Message
  stack?: string
}

const CLASSES = {
  usage: UsageError,
  input: InputError,
  store: StoreError,
  resource: ResourceError,
  program: ProgramError,
  cancelled: CancelledError,
}

export function packError(error: unknown): PackedError {
  if (!(error instanceof Error)) return { name: 'Error', message: String(error) }
  const code = error instanceof GraphmillError ? error.code : undefined
  return { code, name: error.name, message: messageOf(error), stack: error.stack }
}

export function unpackError({ code, name, message, stack }: PackedError): Error {
  const error = code ? new CLASSES[code](message) : new Error(spell(message))
  return Object.assign(error, { name, stack })
}
