// Where a vertex's named values lie among its numbers, and what a hook sees of them.

import { ProgramError } from '@graphmill/runtime'
import { copyOf, quoted } from '@graphmill/runtime/internal'
import type { ValueKind } from './record-program.js'
import type { Vertex } from './vertex-program.js'

export interface Field {
  name: string
  kind: ValueKind
  /** A set takes the next one too: its low word, then its high one. */
  slot: number
}

export function fieldsOf(kinds: [name: string, kind: ValueKind][]): {
  fields: Field[]
  slots: number
} {
  let slots = 0
  const fields = kinds.map(([name, kind]) => {
    const slot = slots
    slots += kind === 'set' ? 2 : 1
    return { name, kind, slot }
  })
  return { fields, slots }
}

/** Vertices side by side, each `width` numbers long, and the one that a record stands for. */
export interface RecordCursor {
  values: Float64Array
  index: number
  /** Set when a value changes. */
  isChanged: boolean
}

/** Each is a class of its own, so that each meets one kind of cursor. */
type Role = 'writable' | 'readable' | 'previous' | 'message'

type RecordClass = new (cursor: RecordCursor, facts?: Vertex) => object

/** Compiled from its text for each shape of record, so that V8 inlines its accessors into the hooks. */
function recordClass(
  fields: Field[],
  width: number,
  isWritable: boolean,
  refuse: (field: Field | undefined, value?: unknown) => never,
): RecordClass {
  const words = new Int32Array(2)
  const bits = new BigUint64Array(words.buffer)

  class Fields {
    readonly #cursor: RecordCursor
    readonly #facts: Vertex

    constructor(cursor: RecordCursor, facts?: Vertex) {
      this.#cursor = cursor
      this.#facts = facts as Vertex
    }

    static members(): PropertyDescriptorMap & ThisType<Fields> {
      return Object.getOwnPropertyDescriptors({
        get rank() {
          return (this as unknown as Fields).#facts.rank
        },
        get isSource() {
          return (this as unknown as Fields).#facts.isSource
        },
        get outDegree() {
          return (this as unknown as Fields).#facts.outDegree
        },
        get inDegree() {
          return (this as unknown as Fields).#facts.inDegree
        },
        get outWeight() {
          return (this as unknown as Fields).#facts.outWeight
        },
        stayActive(this: Fields) {
          if (!isWritable) refuse(undefined)
          this.#cursor.isChanged = true
        },
      })
    }

    static accessor(field: Field): PropertyDescriptor & ThisType<Fields> {
      const { kind, slot } = field
      const isWhole = kind !== 'real'
      function put(cursor: RecordCursor, offset: number, value: number): void {
        const at = cursor.index * width + offset
        if (cursor.values[at] === value) return
        cursor.values[at] = value
        cursor.isChanged = true
      }
      if (kind === 'set')
        return {
          get() {
            const { values, index } = this.#cursor
            words[0] = values[index * width + slot]
            words[1] = values[index * width + slot + 1]
            return bits[0]
          },
          set(value: bigint) {
            if (!isWritable || typeof value !== 'bigint' || BigInt.asUintN(64, value) !== value)
              refuse(field, value)
            bits[0] = value
            put(this.#cursor, slot, words[0])
            put(this.#cursor, slot + 1, words[1])
          },
        }
      if (kind === 'boolean')
        return {
          get() {
            return this.#cursor.values[this.#cursor.index * width + slot] !== 0
          },
          set(value: boolean) {
            if (!isWritable || typeof value !== 'boolean') refuse(field, value)
            put(this.#cursor, slot, value ? 1 : 0)
          },
        }
      return {
        get() {
          return this.#cursor.values[this.#cursor.index * width + slot]
        },
        set(value: number) {
          const isFit =
            typeof value === 'number' &&
            (isWhole ? Math.trunc(value) === value : !Number.isNaN(value))
          if (!isWritable || !isFit) refuse(field, value)
          put(this.#cursor, slot, value)
        },
      }
    }
  }

  Object.defineProperties(Fields.prototype, Fields.members())
  for (const field of fields)
    Object.defineProperty(Fields.prototype, field.name, Fields.accessor(field))
  return Fields
}

const EXPECTED: Record<ValueKind, string> = {
  real: 'a number',
  integer: 'a whole number',
  vertex: 'a rank',
  boolean: 'true or false',
  set: 'a bigint from 0n to 2n ** 64n - 1n',
}

export const describeValue = (value: unknown) =>
  typeof value === 'string'
    ? quoted(value)
    : typeof value === 'bigint'
      ? `${value}n`
      : String(value)

/** A hook that has met several classes no longer inlines any, so a second run gets the same ones. */
const classes = new Map<string, RecordClass>()

/** An object that reads, and in one role writes, the fields of whichever vertex the cursor is at. */
export function recordAt(
  role: Role,
  { fields, width }: { fields: Field[]; width: number },
  cursor: RecordCursor,
  facts?: Vertex,
): never {
  const key = JSON.stringify([role, fields, width])
  let Class = classes.get(key)
  if (!Class) {
    const isWritable = role === 'writable'
    Class = copyOf(recordClass)(fields, width, isWritable, (field, value) => {
      throw new ProgramError(
        isWritable && field
          ? `${field.name} must be ${EXPECTED[field.kind]}, not ${describeValue(value)}.`
          : 'only init, apply and finish may change a vertex, and only their own.',
      )
    })
    Object.setPrototypeOf(Class.prototype, strayNames(role, fields))
    classes.set(key, Class)
  }
  return new Class(cursor, facts) as never
}

/** Stands behind a record, where a misspelt name would read as undefined or be lost. */
function strayNames(role: Role, fields: Field[]): object {
  const names = fields.map(({ name }) => name)
  function refuse(name: string | symbol): never {
    const owner = role === 'message' ? 'the message has no part' : 'a vertex has no value'
    throw new ProgramError(`${owner} ${quoted(String(name))}. It has ${names.join(', ')}.`)
  }
  function toJSON(this: Record<string, unknown>) {
    return Object.fromEntries(names.map((name) => [name, this[name]]))
  }
  // These let `console.log` show a record.
  const known = { toJSON, [Symbol.for('nodejs.util.inspect.custom')]: toJSON }
  return new Proxy(known, {
    get: (target, name, record) =>
      typeof name === 'symbol' || name in target ? Reflect.get(target, name, record) : refuse(name),
    set: (_, name) => refuse(name),
  })
}
