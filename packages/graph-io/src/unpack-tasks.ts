// The entry of a thread that decompresses.

import { type MessagePort, parentPort } from 'node:worker_threads'
import { serve } from './files/unpack/serve.js'

// With `fetch` in sight, the zstd library would load Node's HTTP client to read its own bytes.
Reflect.deleteProperty(globalThis, 'fetch')
serve(parentPort as MessagePort)
