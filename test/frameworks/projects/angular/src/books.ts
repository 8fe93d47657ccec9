import { HttpClient, HttpErrorResponse, type HttpInterceptorFn } from "@angular/common/http";
import { inject, Injectable, InjectionToken } from "@angular/core";
import { catchError, map, type Observable, of, throwError } from "rxjs";

export interface Book {
  id: number;
  title: string;
  price: number;
}

export const API = new InjectionToken<string>("API");

export const signIn: HttpInterceptorFn = (request, next) =>
  next(request.clone({ setHeaders: { Authorization: "Bearer reader" } }));

@Injectable({ providedIn: "root" })
export class Books {
  private readonly http = inject(HttpClient);
  private readonly api = inject(API);

  search(title: string): Observable<Book[]> {
    return this.http.get<{ books: Book[] }>(this.api, { params: { title } }).pipe(
      map(({ books }) => books),
      catchError((fault: HttpErrorResponse) => (fault.status === 404 ? of([]) : throwError(() => fault))),
    );
  }

  add(book: Omit<Book, "id">): Observable<Book> {
    return this.http.post<Book>(this.api, book);
  }
}
