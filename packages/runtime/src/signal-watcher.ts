// The entry of a thread that looks for signals while the main thread may be stuck in a long loop.

import { workerData } from 'node:worker_threads'
import { END_KEY, endingSignalIn, LOOK_INTERVAL_MS } from './signals.js'

const sleeper = new Int32Array(new SharedArrayBuffer(4))
const sleep = (ms: number) => Atomics.wait(sleeper, 0, 0, ms)

let signal: number | undefined
for (; signal === undefined; signal = endingSignalIn(workerData)) sleep(LOOK_INTERVAL_MS)
// Our own code gets the time to notice it at a place of its choice.
sleep(2 * LOOK_INTERVAL_MS)

// The inspector is the one way to have a busy thread call a function. It opens no port for this.
const session = new (await import('node:inspector')).Session()
session.connectToMainThread()
session.post('Runtime.evaluate', { expression: `globalThis[Symbol.for('${END_KEY}')](${signal})` })
sleep(Infinity)
