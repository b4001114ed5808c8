import { defineFinding } from "../../core/finding.ts";

export const METRIC_MISMATCH = defineFinding({
  kind: "metric-mismatch",
  severity: "error",
  summary: "A metric emitted a row whose type or number of fields is not what it declared.",
  linux:
    "The row would be written as it is, and whatever collects the metrics would misread or drop it.",
  help: "Pass a key for each field that the metric declares and null for the rest, to the EMIT macro of its type.",
  wrong:
    'METRIC_EXPORT_INT("rpm", "Speed.", "fan", null, (e) => METRIC_EMIT_INT(e, 900, null, null));',
  right:
    'METRIC_EXPORT_INT("rpm", "Speed.", "fan", null, (e) => METRIC_EMIT_INT(e, 900, "cpu", null));',
  c: {
    wrong: 'METRIC_EMIT_INT(e, 900, NULL, NULL); // the metric has the field "fan"',
    right: 'METRIC_EMIT_INT(e, 900, "cpu", NULL);',
  },
});
