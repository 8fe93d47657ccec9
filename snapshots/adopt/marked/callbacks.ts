import { Keeper, listen, onError, route, setStatus, Status, transform, watch, type Dog, type Feeder, type Reply } from "library";

onError((error: any /* soundly-typed: unchecked */) => error.message); // onError
onError((error: any /* soundly-typed: unchecked */) => error.message); // onError
onError(((error: Error, attempt) => error.message + attempt.toFixed()) as (error: any, attempt: number) => string /* soundly-typed: unchecked */); // onError
watch({ error: ((error: Error) => void error.message) as (error: any) => undefined /* soundly-typed: unchecked */ }); // watch.error
transform(({ value }: any /* soundly-typed: unchecked */) => value.trim()); // transform.value
transform(({ value, key }: { value: any; key: string } /* soundly-typed: unchecked */) => value.trim() + key.trim()); // transform.value
listen((event) => (event.data as any /* soundly-typed: unchecked */).kind); // Typed

function report(error: Error, reply: Reply): void {
  reply.status = error.message.length;
}
route(report as (error: any, reply: Reply) => void /* soundly-typed: unchecked */); // route

const feedDog = (dog: Dog) => void dog.tricks;
export const byName: Feeder = { feed: feedDog as (dog: any) => undefined /* soundly-typed: unchecked */ }; // Feeder.feed
export const byMethod: Feeder = { feed(dog: Dog | any /* soundly-typed: unchecked */) { void dog.tricks; } }; // Feeder.feed
export class DogKeeper extends Keeper {
  override groom(dog: Dog | any /* soundly-typed: unchecked */) { void dog.tricks; } // Keeper.groom
}

export const toStatus = (code: number): Status => code as Status /* soundly-typed: unchecked */; // Status
setStatus(Number("1") as Status /* soundly-typed: unchecked */); // Status
export function toggled() {
  let status = Status.Active as Status /* soundly-typed: unchecked */;
  if (Math.random() > 0.5) status = Status.Paused; // Status
  return status;
}
