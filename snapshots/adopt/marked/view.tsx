import { parse } from "library";
import type { Unchecked } from "soundly-typed/types";

declare global {
  namespace JSX {
    interface Element {}
  }
}
declare function Title(props: { text: string; onFail?: (error: Error) => void }): JSX.Element;

export const title = <Title text={parse("''") as Unchecked<string>} />; // parse
