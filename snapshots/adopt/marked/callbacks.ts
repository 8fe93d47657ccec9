import { listen, onError, route, setStatus, Status, transform, watch, type Dog, type Feeder, type Reply } from "library";
import type { Unchecked } from "soundly-typed/types";

onError((error: Unchecked) => error.message); // onError
onError((error: Unchecked) => error.message); // onError
onError(((error: Error, attempt) => error.message + attempt.toFixed()) as (error: Unchecked, attempt: number) => string); // onError
watch({ error: ((error: Error) => void error.message) as (error: Unchecked) => undefined }); // watch.error
transform(({ value }: { value: Unchecked }) => value.trim()); // transform.value
transform(({ value, key }: { value: Unchecked; key: string }) => value.trim() + key.trim()); // transform.value
listen((event) => (event.data as Unchecked).kind); // Typed

function report(error: Error, reply: Reply): void {
  reply.status = error.message.length;
}
route(report as (error: Unchecked, reply: Reply) => void); // route

const feedDog = (dog: Dog) => void dog.tricks;
export const byName: Feeder = { feed: feedDog as (dog: Unchecked) => undefined }; // Feeder.feed

export const toStatus = (code: number): Status => code as Unchecked<Status>; // Status
setStatus(Number("1") as Unchecked<Status>); // Status
export function toggled() {
  let status = Status.Active as Unchecked<Status>;
  if (Math.random() > 0.5) status = Status.Paused; // Status
  return status;
}
