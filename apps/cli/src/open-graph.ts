import type { ReadOptions } from '@graphmill/graph-io'
import { Session } from '@graphmill/runner/internal'
import type { Context } from './context.js'
import { tellOfReading } from './describe-graph.js'

/** A GRAPH argument is a store, or a file that is imported for the length of the command. */
export async function openGraph(
  path: string,
  options: ReadOptions,
  { resources, terminal, defer }: Context,
  policy: { mayHold?: boolean } = {},
): Promise<Session> {
  const session = await Session.open(path, { ...options, ...resources }, resources, policy)
  defer(() => session.close())
  if (session.reading) tellOfReading(path, session.reading, terminal)
  return session
}
