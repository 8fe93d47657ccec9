import type { HttpErrorResponse } from "@angular/common/http";
import { Component, input } from "@angular/core";
import { BookRow } from "./book-row";

@Component({ selector: "app-template-holes", imports: [BookRow], templateUrl: "./template-holes.html" })
export class TemplateHoles {
  readonly fault = input.required<HttpErrorResponse>();
  protected readonly saved = JSON.parse("{}");
  protected readonly book = { title: "" };
}
