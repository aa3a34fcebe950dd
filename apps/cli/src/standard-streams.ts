// Failed writes to standard output and standard error, whoever made them.

import { fileError, leadsToFile, meansReaderLeft, writeWhole } from '@graphmill/runtime/internal'

/** A reader that stops early, like `head`, is no failure. */
export function guardStreams(onFailure: (error: unknown) => void): void {
  const streams = { 'standard output': process.stdout, 'standard error': process.stderr }
  for (const [name, stream] of Object.entries(streams)) {
    stream.on('error', (error) => {
      if (!meansReaderLeft(error)) onFailure(fileError(error, 'write', name))
    })
    if (!leadsToFile(stream)) continue
    stream._write = (bytes, _encoding, done) => {
      try {
        writeWhole(stream.fd, bytes)
      } catch (error) {
        return done(error as Error)
      }
      done()
    }
  }
}
