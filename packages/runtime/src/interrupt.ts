import { Script } from 'node:vm'
import { CancelledError } from './errors.js'
import { withFatalSignals } from './signals.js'

const SLOT = Symbol.for('graphmill.interruptible')
const call = new Script("globalThis[Symbol.for('graphmill.interruptible')]()")

/**
 * Runs synchronous work so that Ctrl-C ends it with a `CancelledError`. A SIGINT listener alone
 * would have to wait for the work to finish. The work's own `finally` blocks do not run.
 */
export function interruptibly<T>(work: () => T): T {
  Reflect.set(globalThis, SLOT, work)
  try {
    return withFatalSignals(() =>
      call.runInThisContext({ breakOnSigint: true, displayErrors: false }),
    )
  } catch (error) {
    const interrupted = Object(error).code === 'ERR_SCRIPT_EXECUTION_INTERRUPTED'
    throw interrupted ? new CancelledError() : error
  } finally {
    Reflect.deleteProperty(globalThis, SLOT)
  }
}
