import { provideHttpClient, withInterceptors } from "@angular/common/http";
import { bootstrapApplication } from "@angular/platform-browser";
import { API, signIn } from "./books";
import { Shelf } from "./shelf";

bootstrapApplication(Shelf, {
  providers: [provideHttpClient(withInterceptors([signIn])), { provide: API, useValue: "/books" }],
}).catch((fault) => console.error(fault));
