import { parse, type Reply } from 'library'

export function update(reply: Reply, other: Reply) {
  const count = Number('1')
  ;(reply.body as any /* soundly-typed: unchecked */).count = count // Reply.body
  if (count) {
    count.toFixed()
  }
  (other.body as any /* soundly-typed: unchecked */).count = count // Reply.body
}

// The second error on this line was there before, and must stay.
export const both: [number, string] = [parse('1') as any /* soundly-typed: unchecked */, 2] // parse
