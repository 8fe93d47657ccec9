import { CurrencyPipe, NgClass } from "@angular/common";
import {
  ChangeDetectionStrategy,
  Component,
  computed,
  EventEmitter,
  input,
  model,
  Output,
  ViewEncapsulation,
} from "@angular/core";
import type { Book } from "./books";

@Component({
  selector: "app-book-row",
  imports: [CurrencyPipe, NgClass],
  changeDetection: ChangeDetectionStrategy.OnPush,
  encapsulation: ViewEncapsulation.None,
  template: `
    <span [ngClass]="{ wanted: copies() > 0 }">{{ book().title }}: {{ total() | currency }}</span>
    <button (click)="copies.set(copies() + 1)">More</button>
    <button (click)="removed.emit(book())">Remove</button>
  `,
})
export class BookRow {
  readonly book = input.required<Book>();
  readonly copies = model(0);
  @Output() readonly removed = new EventEmitter<Book>();
  protected readonly total = computed(() => this.book().price * this.copies());
}
