import { AsyncPipe, JsonPipe, NgFor, NgIf } from "@angular/common";
import { Component, ElementRef, inject, signal, viewChild } from "@angular/core";
import { takeUntilDestroyed, toSignal } from "@angular/core/rxjs-interop";
import {
  type AbstractControl,
  FormControl,
  FormsModule,
  NonNullableFormBuilder,
  ReactiveFormsModule,
  type ValidationErrors,
  Validators,
} from "@angular/forms";
import { debounceTime, fromEvent, map, switchMap } from "rxjs";
import { BookRow } from "./book-row";
import { type Book, Books } from "./books";

function positive(control: AbstractControl<number>): ValidationErrors | null {
  return control.value > 0 ? null : { positive: true };
}

@Component({
  selector: "app-shelf",
  imports: [AsyncPipe, BookRow, FormsModule, JsonPipe, NgFor, NgIf, ReactiveFormsModule],
  templateUrl: "./shelf.html",
})
export class Shelf {
  private readonly books = inject(Books);
  private readonly searchBox = viewChild.required<ElementRef<HTMLInputElement>>("searchBox");

  protected note = "";
  protected readonly copies = signal(1);
  protected readonly removed = signal<Book[]>([]);
  protected readonly query = new FormControl("", { nonNullable: true });
  protected readonly found$ = this.query.valueChanges.pipe(
    debounceTime(200),
    switchMap((title) => this.books.search(title)),
  );
  protected readonly clickedAt = toSignal(fromEvent<MouseEvent>(document, "click").pipe(map(({ clientX }) => clientX)));
  protected readonly form = inject(NonNullableFormBuilder).group({
    title: ["", [Validators.required, Validators.maxLength(80)]],
    price: [0, positive],
  });

  constructor() {
    fromEvent<KeyboardEvent>(document, "keyup")
      .pipe(takeUntilDestroyed())
      .subscribe(({ key }) => key === "/" && this.searchBox().nativeElement.focus());
  }

  protected remove(book: Book) {
    this.removed.update((books) => [...books, book]);
  }

  protected save() {
    this.books.add(this.form.getRawValue()).subscribe({
      next: () => this.form.reset(),
      error: (fault) => console.error(fault),
    });
  }
}
