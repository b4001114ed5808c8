// What the processor does at a division by zero.
import { here, oops } from "../../core/report.ts";
import { DIVIDE_ERROR } from "./findings.ts";

export function divideError(): never {
  oops(DIVIDE_ERROR, {
    message: "division by zero",
    sites: [here("divided here")],
    headline: "Oops: divide error: 0000",
  });
}
