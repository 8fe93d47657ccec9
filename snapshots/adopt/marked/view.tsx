import { parse } from "library";

declare global {
  namespace JSX {
    interface Element {}
  }
}
declare function Title(props: { text: string; onFail?: (error: Error) => void }): JSX.Element;

export const title = <Title text={parse("''") as any /* soundly-typed: unchecked */} />; // parse
