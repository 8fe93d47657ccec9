import type { HttpErrorResponse } from "@angular/common/http";
import { Component, type PipeTransform } from "@angular/core";

@Component({ selector: "app-script-holes", template: "" })
export class ScriptHoles {
  readonly theme = JSON.parse("{}").theme.name; // hole

  explain(fault: HttpErrorResponse) {
    return fault.error.reason.trim(); // hole
  }

  format(pipe: PipeTransform) {
    return pipe.transform(1).trim(); // hole
  }
}
