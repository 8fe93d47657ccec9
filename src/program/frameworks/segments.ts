import type { Span, Translation } from "./translation.js";

/** A stretch of generated code, and the stretch of the source that it stands for. */
export interface Segment {
  generated: number;
  generatedLength: number;
  source: number;
  length: number;
  isReported: (errorCode?: number) => boolean;
}

/** The way back to a source, for a translation that lists its segments. */
export function mapThrough(
  file: string,
  segments: Segment[],
): Pick<Translation, "sources" | "reportedAt" | "writtenAt"> {
  const sourceOf = ({ generated, generatedLength, source, length }: Segment, offset: number): number =>
    source + (offset === generated + generatedLength ? length : Math.min(offset - generated, length));
  const holding = (offset: number, passes: (segment: Segment) => boolean): Segment[] =>
    segments.filter(
      (each) => each.generated <= offset && offset <= each.generated + each.generatedLength && passes(each),
    );

  const spanOf = (start: number, end: number, passes: (segment: Segment) => boolean): Span | undefined => {
    const [starts, ends] = [holding(start, passes), holding(end, passes)];
    const both = starts.find((segment) => ends.includes(segment));
    // A segment that only touches the range is about its neighbour.
    const first = both ?? starts.find((each) => each.generated + each.generatedLength > start) ?? starts.at(-1);
    const last = both ?? ends.find((each) => each.generated < end) ?? ends[0];
    const span = first && last && { file, start: sourceOf(first, start), end: sourceOf(last, end) };
    return span && span.start <= span.end ? span : undefined;
  };
  return {
    sources: [file],
    reportedAt: (start, end, errorCode) => spanOf(start, end, ({ isReported }) => isReported(errorCode)),
    writtenAt: (start, end) => spanOf(start, end, ({ length, generatedLength }) => length === generatedLength),
  };
}
