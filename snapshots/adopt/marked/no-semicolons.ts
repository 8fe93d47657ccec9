import { parse, type Reply } from 'library'
import type { Unchecked } from 'soundly-typed/types'

export function update(reply: Reply, other: Reply) {
  const count = Number('1')
  ;(reply.body as Unchecked).count = count // Reply.body
  if (count) {
    count.toFixed()
  }
  (other.body as Unchecked).count = count // Reply.body
}

// The second error on this line was there before, and must stay.
export const both: [number, string] = [parse('1') as Unchecked<number>, 2] // parse
